
// The slider, the lists, the pointer and the keys. Names from the user's files are only ever set as text.

const element = (id) => document.getElementById(id);
const rounded = (number, decimals) => String(Number(number.toFixed(decimals)) + 0);
// Enough to tell a cell from the next.
const decimals = Math.max(2, Math.ceil(1 - Math.log10(resolution)));
const written = (place) => `(${place.map((at) => rounded(at, 2)).join(", ")})`;
const typed = (place) => place.map((at) => rounded(at, decimals)).join(",");
const squareMetres = (size) => `${rounded(size, size < 10 ? 2 : 1)} m²`;

const WORDS = {
  reachable: "reachable",
  unsure: "the robot's width passes; run the command to check its turns from this start",
  "no turn": "cut off, as the robot cannot turn on the way",
  heading: "ruled out, as the robot cannot be there facing that way",
  close: "too close to an obstacle for the robot",
  obstacle: "on an obstacle",
  zone: "in a keep-out zone",
  forbidden: "in unknown space, which is not allowed",
};

function describe({ name, place, state, area, gap, cell }) {
  const words = `${name ? `${name}, at ` : ""}${written(place)}: ${WORDS[state] ?? state}`;
  if (!area) return `${words}.`;
  const cause = gap
    ? `The gap at ${written(gap.place)} passes only a radius under ${rounded(gap.radius, 3)} m.`
    : robot.gaps[cell] ? "Only inflation shuts it." : "No robot of any size could get there.";
  return `${words}, in an area of ${squareMetres(area.size)}. ${cause}`;
}

// The page judges the place as the command has it.
function choose({ place: given, name, yaw, status, button }) {
  const place = button ? given : typed(given).split(",").map(Number);
  const { state, cell } = answer({ place, yaw, status });
  view.chosen = { place, name, yaw, status, button, state, cell, ...(state === "cut off" && { area: areaAt(cell), gap: gapTo(cell) }) };
  element("chosen").textContent = describe(view.chosen);
  const pose = (at, heading) => (hasFootprint && typeof heading === "number" ? `${at},${rounded(heading, 6)}` : at);
  const radius = robot.radius > 0 && !hasFootprint ? ` --robot-radius ${rounded(robot.radius, 9)}` : "";
  element("command").value = `${data.command} --start ${pose(typed(robot.start), robot.yaw)} --goal ${pose(place.join(","), yaw)}${radius} --explain`;
  element("check").hidden = false;
  element("copy").textContent = "Copy the command";
  element("move").disabled = !["reachable", "unsure", "no turn", "cut off"].includes(cell === undefined ? "" : stateOf(indexAt(positionOf(place))));
  redraw();
}

// The cell's centre, so that the command's rounding keeps it in that cell.
const chooseAt = (pixel) => choose({ place: placeOf(positionOf(placeAt(pixel)).map((at) => Math.floor(at) + 0.5)) });

function show(places, margin) {
  const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => [Math.min, Math.max].map((most) => most(...places.map((it) => it[axis]))));
  const scale = 0.9 * Math.min(canvas.clientWidth / (x1 - x0 + 2 * margin), canvas.clientHeight / (y1 - y0 + 2 * margin));
  Object.assign(view, { x: (x0 + x1) / 2, y: (y0 + y1) / 2, scale });
  redraw();
}

const corners = (x0, y0, x1, y1) => [[x0, y0], [x1, y0], [x0, y1], [x1, y1]].map(placeOf);

// A saved map is often mostly unknown.
function knownPart() {
  let [x0, y0, x1, y1] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    const row = kinds.subarray(y * width, (y + 1) * width);
    const [first, last] = [row.findIndex((kind) => !(kind & UNKNOWN)), row.findLastIndex((kind) => !(kind & UNKNOWN))];
    if (first >= 0) [x0, y0, x1, y1] = [Math.min(x0, first), Math.min(y0, y), Math.max(x1, last + 1), y + 1];
  }
  return x0 < x1 ? corners(x0, y0, x1, y1) : corners(0, 0, width, height);
}
const known = knownPart();
const showAll = () => show(known, 0);

function entry(list, chosen) {
  const button = list.appendChild(document.createElement("li")).appendChild(document.createElement("button"));
  button.addEventListener("click", () => {
    choose(chosen());
    show([view.chosen.place, view.chosen.gap?.place ?? view.chosen.place], 4);
  });
  return button;
}

// Each centimetre at which the robot fits at its start, and the survey's own radius.
let radii = [];

function listRadii() {
  const fitting = Array.from({ length: 2000 }, (_, step) => step / 100).filter((radius) => limitOf(radius) < Math.min(rooms[robot.cell], data.cap));
  radii = [...new Set([...fitting, robot.radius, ...(limitOf(data.radius) < rooms[robot.cell] ? [data.radius] : [])])].sort((a, b) => a - b);
  Object.assign(element("radius"), { max: radii.length - 1, value: radii.indexOf(robot.radius) });
}

function update() {
  for (const station of view.stations) {
    station.state = answer(station).state;
    const sign = { reachable: "✓", unsure: "?" }[station.state] ?? "✗";
    station.button.textContent = `${sign} ${station.name}: ${WORDS[station.state] ?? station.state}`;
  }
  const { reached, areas } = totals();
  const who = hasFootprint && !robot.knowsTurns ? "the robot's inscribed disc" : "the robot";
  element("summary").textContent =
    `From ${written(robot.start)} ${who} reaches ${squareMetres(reached)}; ${squareMetres(areas.reduce((sum, area) => sum + area.size, 0))} is cut off` +
    (data.minArea > 0 ? `, in areas of ${data.minArea} m² or more.` : ".");
  element("areas-heading").textContent = areas.length ? "Cut off, largest first" : "No area is cut off";
  element("areas").replaceChildren();
  areas.slice(0, 1000).forEach(({ size, place }, index) => {
    entry(element("areas"), () => ({ place })).textContent = `${index + 1}. ${squareMetres(size)} at ${written(place)}`;
  });
  if (view.chosen) choose(view.chosen);
  redraw();
}

let settling = 0;

function setRadius(radius) {
  Object.assign(robot, { radius, limit: limitOf(radius) });
  element("metres").textContent = `${rounded(radius, 4)} m`;
  element("radius").setAttribute("aria-valuetext", element("metres").textContent);
  // On a large map the areas take longer than a frame, so they wait for the slider to rest.
  clearTimeout(settling);
  if (kinds.length < 5e5) return update();
  if (view.chosen) view.chosen.area = null;
  settling = setTimeout(update, 150);
  redraw();
}

function zoom(factor, pixel = [canvas.width / 2, canvas.height / 2]) {
  const before = placeAt(pixel);
  view.scale = Math.min(Math.max(view.scale * factor, 64 / Math.max(width, height) / resolution), Math.max(64 / resolution, view.scale));
  const after = placeAt(pixel);
  pan((after[0] - before[0]) * view.scale, (before[1] - after[1]) * view.scale);
}

function pan(right, down) {
  const [xs, ys] = [0, 1].map((axis) => corners(0, 0, width, height).map((corner) => corner[axis]));
  view.x = Math.min(Math.max(view.x - right / view.scale, Math.min(...xs)), Math.max(...xs));
  view.y = Math.min(Math.max(view.y + down / view.scale, Math.min(...ys)), Math.max(...ys));
  redraw();
}

function pointAt(pixel) {
  const [x, y] = placeAt(pixel);
  element("pointer").textContent = `x = ${x.toFixed(2)} m, y = ${y.toFixed(2)} m`;
}

// Where each finger, or the mouse, is down, and how far they have moved in all.
const fingers = new Map();
let moved = 0;
canvas.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  moved = fingers.size ? Infinity : 0;
  fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
  canvas.setPointerCapture(event.pointerId);
  view.showsCross = false;
});
canvas.addEventListener("pointermove", (event) => {
  const [at, last] = [[event.offsetX, event.offsetY], fingers.get(event.pointerId)];
  if (last) {
    const [other] = [...fingers.values()].filter((it) => it !== last);
    const apart = (one, two) => Math.max(1, Math.hypot(one[0] - two[0], one[1] - two[1]));
    if (other) zoom(apart(at, other) / apart(last, other), other);
    else pan(at[0] - last[0], at[1] - last[1]);
    moved += Math.hypot(at[0] - last[0], at[1] - last[1]);
    fingers.set(event.pointerId, at);
  }
  pointAt(at);
});
canvas.addEventListener("pointerup", (event) => {
  if (fingers.delete(event.pointerId) && moved < (event.pointerType === "touch" ? 12 : 5)) chooseAt([event.offsetX, event.offsetY]);
});
canvas.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId));
canvas.addEventListener(
  "wheel",
  (event) => {
    event.preventDefault();
    zoom(2 ** (-event.deltaY / (event.deltaMode ? 12 : 400)), [event.offsetX, event.offsetY]);
  },
  { passive: false },
);
canvas.addEventListener("keydown", (event) => {
  const [stride, middle] = [event.shiftKey ? 4 : 40, [canvas.width / 2, canvas.height / 2]];
  const action = {
    ArrowLeft: () => pan(stride, 0),
    ArrowRight: () => pan(-stride, 0),
    ArrowUp: () => pan(0, stride),
    ArrowDown: () => pan(0, -stride),
    "+": () => zoom(1.5),
    "=": () => zoom(1.5),
    "-": () => zoom(1 / 1.5),
    0: showAll,
    Enter: () => chooseAt(middle),
    " ": () => chooseAt(middle),
  }[event.key];
  if (action && !(event.ctrlKey || event.metaKey || event.altKey)) {
    event.preventDefault();
    view.showsCross = true;
    action();
    pointAt(middle);
  }
});
element("in").addEventListener("click", () => zoom(1.5));
element("out").addEventListener("click", () => zoom(1 / 1.5));
element("fit").addEventListener("click", showAll);
element("copy").addEventListener("click", async () => {
  element("command").select();
  const copy = async () => navigator.clipboard.writeText(element("command").value);
  element("copy").textContent = await copy().then(() => "Copied", () => "Selected: press Ctrl+C");
});
element("move").addEventListener("click", () => {
  moveRobot(indexAt(positionOf(view.chosen.place)));
  listRadii();
  update();
});
element("radius").addEventListener("input", (event) => setRadius(radii[Number(event.target.value)]));
new ResizeObserver(redraw).observe(canvas);

document.title = element("title").textContent = `Survey of ${data.title}`;
element("slider").hidden = hasFootprint || data.isCostmap;
element("stations-heading").hidden = data.stations.length === 0;
view.stations = data.stations;
for (const station of view.stations) station.button = entry(element("stations"), () => station);
for (const parts of legend()) element("legend").appendChild(document.createElement("li")).append(...parts);
showAll();
listRadii();
setRadius(data.radius);
// The pointer needs the canvas's size, and may come before the first frame.
draw();
