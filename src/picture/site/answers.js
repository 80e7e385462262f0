
// What `reachability check` would say, for the robot as it now is and where it now stands.

const hasFootprint = data.turningRadius !== null;
// `knowsTurns`: whether the survey's search through headings holds for this start.
const robot = { radius: data.radius, limit: limitOf(data.radius), start: data.start, yaw: data.startYaw, knowsTurns: hasFootprint };

function placeRobot(index) {
  robot.cell = index;
  robot.ways = widestWays(index, rooms);
  robot.gaps = data.isCostmap ? widestWays(index, clearances) : robot.ways;
}
placeRobot(data.startCell[1] * width + data.startCell[0]);

function moveRobot(index) {
  // Where it can turn on the spot, every heading leads to the same places.
  const turnsFreely = Math.sqrt(clearances[index]) > data.turningRadius / resolution + 1;
  Object.assign(robot, { start: centreOf(index), yaw: null, knowsTurns: hasFootprint && turnsFreely && kinds[index] & TURNS_IN });
  placeRobot(index);
}

function stateOf(index) {
  if (kinds[index] & ZONE) return "zone";
  if (clearances[index] === 0) return kinds[index] & UNKNOWN ? "forbidden" : "obstacle";
  if (rooms[index] <= robot.limit || (hasFootprint && !(kinds[index] & FITS))) return "close";
  if (robot.ways[index] <= robot.limit) return "cut off";
  if (!hasFootprint) return "reachable";
  return !robot.knowsTurns ? "unsure" : kinds[index] & TURNS_IN ? "reachable" : "no turn";
}

// The cells within the goal's tolerance, the nearest first, and equal ones as the command orders them.
function goalCells(position) {
  const [own, reach, cells] = [indexAt(position), data.goalTolerance / resolution, []];
  const near = (at, count) => [Math.max(0, Math.floor(at - reach)), Math.min(count, at + reach)];
  const [[x0, x1], [y0, y1]] = [near(position[0], width), near(position[1], height)];
  for (let y = y0; y < y1; y++) {
    for (let x = x0; x < x1; x++) {
      const squared = (x + 0.5 - position[0]) ** 2 + (y + 0.5 - position[1]) ** 2;
      if (squared <= reach * reach) cells.push([squared, y * width + x]);
    }
  }
  return [own, ...cells.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map((cell) => cell[1])];
}

// Its state, and the cell that the answer is about. A footprint's station with a heading has the survey's own status.
function answer({ place, yaw, status }) {
  if (indexAt(positionOf(place)) < 0) return { state: "off the map" };
  const cells = goalCells(positionOf(place));
  const first = (...states) => cells.find((cell) => states.includes(stateOf(cell)));
  const fitting = first("reachable", "unsure") ?? first("no turn");
  // Only if the inscribed disc is cut off too does the command name a gap, and then for the disc's nearest cell.
  const byDisc = cells.filter((cell) => rooms[cell] > robot.limit);
  const isDiscCutOff = byDisc.every((cell) => robot.ways[cell] <= robot.limit);
  const cell = fitting ?? first("cut off") ?? cells[0];
  let state = stateOf(cell) === "cut off" && !isDiscCutOff ? (robot.knowsTurns ? "no turn" : "unsure") : stateOf(cell);
  if (hasFootprint && typeof yaw === "number" && status !== "reachable" && state === "reachable") state = "heading";
  return { state, cell: state === "cut off" ? byDisc[0] : cell };
}

// The gap that stops the robot, as its place and its radius. `null` if not even a point passes, or only inflation stops it.
function gapTo(goal) {
  const squared = robot.gaps[goal];
  if (squared === 0 || squared === data.cap) return null;
  const found = (index) => ({ place: centreOf(index), radius: Math.sqrt(squared) * resolution });
  const narrowEnd = [robot.cell, goal].find((end) => clearances[end] === squared);
  if (narrowEnd !== undefined) return found(narrowEnd);
  // Of equal doors, the command names the last, row by row, of those beside the smaller side.
  const sides = [goal, robot.cell].map((end) => {
    const marks = new Uint8Array(kinds.length);
    return { end, marks, cells: flood(end, (index) => clearances[index] > squared, marks).cells };
  });
  const [small, large] = sides[1].cells < sides[0].cells ? sides.reverse() : sides;
  let pinch = -1;
  const isOpen = (index) => {
    let isBeside = false;
    if (clearances[index] === squared) eachNeighbour(index, (next) => (isBeside ||= small.marks[next]));
    if (isBeside) pinch = Math.max(pinch, index);
    return clearances[index] >= squared && !isBeside;
  };
  flood(large.end, isOpen, large.marks.fill(0));
  return found(pinch);
}

const isFree = (index) => rooms[index] > robot.limit;

function areaAt(cell) {
  const marks = new Uint8Array(kinds.length);
  return { marks, size: flood(cell, isFree, marks).known * resolution ** 2 };
}

// In square metres: what the robot reaches, and the areas that the command would list.
function totals() {
  const [marks, areas] = [new Uint8Array(kinds.length), []];
  let reached = 0;
  for (let index = 0; index < kinds.length; index++) {
    if (kinds[index] & UNKNOWN || marks[index] || !isFree(index)) continue;
    if (robot.ways[index] > robot.limit) {
      reached += !robot.knowsTurns || kinds[index] & TURNS_IN ? 1 : 0;
    } else {
      const { known, widest } = flood(index, isFree, marks);
      if (known * resolution ** 2 >= data.minArea) areas.push({ size: known * resolution ** 2, place: centreOf(widest) });
    }
  }
  return { reached: reached * resolution ** 2, areas: robot.knowsTurns ? data.areas : areas.sort((a, b) => b.size - a.size) };
}
