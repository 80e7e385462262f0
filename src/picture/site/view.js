
// Draws the part of the map that is in view, in the axes of the map's frame. The work follows the screen's pixels.

const canvas = document.getElementById("map");
const pen = canvas.getContext("2d", { alpha: false });
const INK = "#1f242b";
// A ground, its hatching and its name. Each differs in lightness or pattern too, so that nothing rests on colour.
const LOOKS = {
  reachable: ["#ffffff", "#ffffff", "reachable"],
  unsure: ["#ffffff", "#d9d2c0", "the robot's width passes; turns are not checked", hasFootprint],
  "cut off": ["#ffe3cf", "#c84400", "cut off"],
  "no turn": ["#fff3b8", "#7a6200", "cut off by a turn", hasFootprint],
  chosen: ["#ffb380", "#c84400", "the area chosen"],
  close: ["#93bcdd", "#93bcdd", "too close for the robot"],
  obstacle: [INK, INK, "obstacle"],
  zone: ["#c9a8d4", "#6d3a80", "keep-out zone", kinds.some((kind) => kind & ZONE)],
  unknown: ["#e4e6e9", "#e4e6e9", "unknown"],
  "unknown, cut off": ["#e4e6e9", "#c9ccd1", "unknown, and cut off"],
  outside: ["#f1eee7", "#f1eee7", "off the map"],
};
// A colour, a line's width, a path and a name.
const SYMBOLS = {
  start: ["#005fb0", 15, "M0 0h0.1", "the start"],
  tick: ["#00704f", 4, "M-7 0l5 6l9 -12", "a station that is reachable"],
  cross: [INK, 4, "M-6 -6l12 12M-6 6l12 -12", "a station that is not"],
  query: ["#7a6200", 3, "M-7 0h14", "a station whose turns are not checked", hasFootprint],
  gap: ["#8e2a9e", 3, "M-11 0l11 -11l11 11l-11 11Z", "the gap that stops the robot"],
  chosen: [INK, 2, "M-10 0h20M0 -10v20", "the place chosen"],
};
// The middle of the canvas in metres, and its pixels along a metre.
const view = { x: 0, y: 0, scale: 1, chosen: null, stations: [], showsCross: false };

const pixelOf = (colour) => new Uint32Array(Uint8Array.of(...colour.match(/\w\w/g).map((it) => parseInt(it, 16)), 255).buffer)[0];
const PIXELS = Object.fromEntries(Object.entries(LOOKS).map(([state, look]) => [state, look.slice(0, 2).map(pixelOf)]));
const isHatched = (x, y) => ((x + y) & 7) < 2;

// For each block of cells, its narrowest, so that a thin wall still shows from afar.
const levels = [{ width, height, cell: (index) => index }];

function level(number) {
  while (levels.length <= number) {
    const fine = levels.at(-1);
    const coarse = { width: (fine.width + 1) >> 1, height: (fine.height + 1) >> 1 };
    const cells = new Int32Array(coarse.width * coarse.height).fill(-1);
    // Of two that are never free, an obstacle shows rather than an unknown cell.
    const rank = (index) => (clearances[index] << 1) | (kinds[index] & UNKNOWN);
    for (let y = 0; y < fine.height; y++) {
      for (let x = 0, row = (y >> 1) * coarse.width; x < fine.width; x++) {
        const [index, at] = [fine.cell(y * fine.width + x), row + (x >> 1)];
        if (cells[at] < 0 || rank(index) < rank(cells[at])) cells[at] = index;
      }
    }
    levels.push({ ...coarse, cell: (index) => cells[index] });
  }
  return levels[number];
}

const placeAt = ([x, y]) => [view.x + (x - canvas.width / 2) / view.scale, view.y - (y - canvas.height / 2) / view.scale];
const onCanvas = ([x, y]) => [canvas.width / 2 + (x - view.x) * view.scale, canvas.height / 2 - (y - view.y) * view.scale];

function lookOf(index) {
  const state = stateOf(index);
  if (view.chosen?.area?.marks[index] && !(kinds[index] & UNKNOWN)) return "chosen";
  if (!(kinds[index] & UNKNOWN) || state === "close" || state === "zone") return state;
  return state === "cut off" || state === "no turn" ? "unknown, cut off" : "unknown";
}

function drawCells() {
  const [image, stride] = [pen.createImageData(canvas.width, canvas.height), 1 / (view.scale * resolution)];
  const number = Math.max(0, Math.ceil(Math.log2(stride)));
  const [shown, pixels] = [level(number), new Uint32Array(image.data.buffer)];
  for (let y = 0, at = 0, last = -1, look = PIXELS.outside; y < canvas.height; y++) {
    let [column, row] = positionOf(placeAt([0.5, y + 0.5]));
    for (let x = 0; x < canvas.width; x++, at++, column += cos * stride, row -= sin * stride) {
      const isOnMap = column >= 0 && column < width && row >= 0 && row < height;
      const index = isOnMap ? shown.cell((row >> number) * shown.width + (column >> number)) : -1;
      if (index !== last) look = PIXELS[(last = index) < 0 ? "outside" : lookOf(index)];
      pixels[at] = look[Number(isHatched(x, y))];
    }
  }
  pen.putImageData(image, 0, 0);
}

function label(text, x, y, colour = INK) {
  Object.assign(pen, { lineWidth: 4, strokeStyle: "#fff", fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

function mark(symbol, [x, y], on = pen) {
  const [colour, lineWidth, path] = SYMBOLS[symbol];
  on.save();
  on.translate(x, y);
  for (const stroke of [{ strokeStyle: "#fff", lineWidth: lineWidth + 4 }, { strokeStyle: colour, lineWidth }]) {
    Object.assign(on, { lineCap: "round", lineJoin: "round", ...stroke }).stroke(new Path2D(path));
  }
  on.restore();
}

// The first marks are named first. A name that has no free place is left out, until the view is nearer.
function drawMarks(marks) {
  const seen = marks.map((it) => ({ ...it, at: onCanvas(it.place) })).filter(({ at: [x, y] }) => x >= 0 && y >= 0 && x < canvas.width && y < canvas.height);
  const taken = seen.map(({ at: [x, y] }) => [x - 9, y - 9, x + 9, y + 9]);
  seen.toReversed().forEach(({ symbol, at }) => mark(symbol, at));
  const isFree = ([x0, y0, x1, y1]) => x0 >= 0 && x1 <= canvas.width && !taken.some((it) => x0 < it[2] && it[0] < x1 && y0 < it[3] && it[1] < y1);
  for (const { symbol, name, at: [x, y] } of seen.filter((it) => it.name).slice(0, 300)) {
    const wide = pen.measureText(name).width;
    const places = [[x + 14, y], [x - 14 - wide, y], [x - wide / 2, y - 20], [x - wide / 2, y + 20]];
    const box = places.map(([left, middle]) => [left, middle - 8, left + wide, middle + 8]).find(isFree);
    if (box && taken.push(box)) label(name, box[0], box[1] + 8, SYMBOLS[symbol][0]);
  }
}

function drawAxes() {
  const power = Math.floor(Math.log10(110 / view.scale));
  const step = [1, 2, 5, 10].map((digit) => digit * 10 ** power).find((it) => it >= 110 / view.scale);
  const [low, high] = [placeAt([40, canvas.height - 30]), placeAt([canvas.width, 0])];
  for (const axis of [0, 1]) {
    for (let count = Math.ceil(low[axis] / step); count * step <= high[axis]; count++) {
      const at = onCanvas([count * step, count * step])[axis];
      pen.fillStyle = INK;
      pen.fillRect(...(axis ? [0, at - 1, 8, 2] : [at - 1, canvas.height - 8, 2, 8]));
      label(`${"xy"[axis]} = ${Number((count * step).toFixed(Math.max(0, -power)))}`, ...(axis ? [12, at] : [at + 4, canvas.height - 12]));
    }
  }
}

function draw() {
  // A canvas of the device's own pixels would have four times as many to fill, on the screens that least need it.
  if (canvas.width !== canvas.clientWidth) canvas.width = Math.max(1, canvas.clientWidth);
  if (canvas.height !== canvas.clientHeight) canvas.height = Math.max(1, canvas.clientHeight);
  drawCells();
  Object.assign(pen, { font: "600 13px system-ui, sans-serif", textBaseline: "middle", lineCap: "round", lineJoin: "round" });
  drawAxes();
  const { chosen } = view;
  const stations = view.stations.map((it) => ({ ...it, symbol: { reachable: "tick", unsure: "query" }[it.state] ?? "cross" }));
  drawMarks([
    ...(chosen && !chosen.button ? [{ ...chosen, symbol: "chosen" }] : stations.filter((it) => it.button === chosen?.button)),
    ...(chosen?.gap ? [{ ...chosen.gap, symbol: "gap", name: "gap" }] : []),
    { place: robot.start, symbol: "start", name: "start" },
    ...stations.filter((it) => it.button !== chosen?.button),
  ]);
  if (view.showsCross) mark("chosen", [canvas.width / 2, canvas.height / 2]);
}

let isDue = false;

function redraw() {
  if (!isDue) requestAnimationFrame(() => ((isDue = false), draw()));
  isDue = true;
}

// Each entry is a small picture and its name.
function legend() {
  const sample = () => Object.assign(document.createElement("canvas"), { width: 26, height: 26 });
  const applies = (entries) => Object.entries(entries).filter(([, it]) => it.at(-1) !== false);
  const looks = applies(LOOKS).map(([state, look]) => {
    const [picture, pixels] = [sample(), Uint32Array.from({ length: 26 * 26 }, (_, at) => PIXELS[state][Number(isHatched(at % 26, Math.floor(at / 26)))])];
    picture.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), 26), 0, 0);
    return [picture, look[2]];
  });
  const symbols = applies(SYMBOLS).map(([symbol, look]) => {
    const picture = sample();
    mark(symbol, [13, 13], picture.getContext("2d"));
    return [picture, look[3]];
  });
  return [...looks, ...symbols];
}
