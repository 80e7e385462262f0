// The survey's cells, and the floods over them.

const data = JSON.parse(document.getElementById("data").textContent);
const { width, height, resolution } = data;

async function unpacked(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
}

// Squared, in cells, up to `data.cap`. 0 where no robot may be.
const clearances = new Uint16Array(await unpacked(data.clearances));
// Whether a cell is unknown, in a keep-out zone, or blocked on a costmap. Then whether the footprint fits there, and gets there.
const [UNKNOWN, ZONE, INFLATED, FITS, TURNS_IN] = [1, 2, 4, 8, 16];
const kinds = new Uint8Array(await unpacked(data.kinds));
// What stops the robot: on a costmap that is its inflation, whatever the clearance.
const rooms = data.isCostmap ? clearances.map((squared, index) => (kinds[index] & INFLATED ? 0 : squared)) : clearances;

// Between metres in the map's frame and cells in the grid's own axes.
const [cos, sin] = [Math.cos(data.yaw), Math.sin(data.yaw)];

function positionOf([x, y]) {
  const [dx, dy] = [x - data.origin[0], y - data.origin[1]];
  return [(cos * dx + sin * dy) / resolution, (cos * dy - sin * dx) / resolution];
}

function placeOf([x, y]) {
  return [data.origin[0] + (cos * x - sin * y) * resolution, data.origin[1] + (sin * x + cos * y) * resolution];
}

function indexAt([x, y]) {
  return x >= 0 && x < width && y >= 0 && y < height ? Math.floor(y) * width + Math.floor(x) : -1;
}

const centreOf = (index) => placeOf([(index % width) + 0.5, Math.floor(index / width) + 0.5]);
// The squared clearance at which a robot just fails to fit.
const limitOf = (radius) => Math.floor(((radius / resolution) * (1 + 1e-6)) ** 2);

function eachNeighbour(index, visit) {
  const x = index % width;
  for (let row = index - width; row <= index + width; row += width) {
    if (row < 0 || row >= kinds.length) continue;
    if (row !== index) visit(row);
    if (x > 0 && (data.isDiagonal || row === index)) visit(row - 1);
    if (x < width - 1 && (data.isDiagonal || row === index)) visit(row + 1);
  }
}

// For each cell, the least of `room` on the widest way to it.
function widestWays(first, room) {
  const [widest, waiting] = [new Uint16Array(room.length), Array.from({ length: data.cap + 1 }, () => [])];
  waiting[(widest[first] = room[first])].push(first);
  for (let level = data.cap; level > 0; level--) {
    const offer = (next) => widest[next] || !room[next] || waiting[(widest[next] = Math.min(room[next], level))].push(next);
    while (waiting[level].length) eachNeighbour(waiting[level].pop(), offer);
  }
  return widest;
}

// Marks the open cells that are joined to one. Gives how many there are, how many are known, and the widest known one.
function flood(first, isOpen, marks) {
  const [found, unvisited] = [{ cells: 0, known: 0, widest: first }, [first]];
  const offer = (next) => marks[next] || !isOpen(next) || (marks[next] = Math.min(unvisited.push(next), 1));
  for (marks[first] = 1; unvisited.length; found.cells++) {
    const index = unvisited.pop();
    if (!(kinds[index] & UNKNOWN) && (!found.known++ || clearances[index] > clearances[found.widest])) found.widest = index;
    eachNeighbour(index, offer);
  }
  return found;
}
