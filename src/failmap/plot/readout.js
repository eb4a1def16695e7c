"use strict";
// The panels are those of figures/readout.py. A place is a share of the picture, from its left or its top.
const panels = JSON.parse(document.getElementById("panels").textContent);
const [map, ring, readout] = ["map", "ring", "readout"].map(id => document.getElementById(id));
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
const GAP = 16; // pixels, from the ring to the readout
const SLACK = 0.005; // of the picture
let current = { panel: panels[0], grid: panels[0].grids[0], i: 0, j: 0 };

function placeOf(edge, value) {
  const [low, high, own] = [...edge.values, value].map(each => (edge.is_log ? Math.log(each) : each));
  return edge.ends[0] + ((own - low) / (high - low)) * (edge.ends[1] - edge.ends[0]);
}

function covers(edge, place) {
  return (place - edge.ends[0]) * (place - edge.ends[1]) <= 0;
}

function nearest(edge, axis, place) {
  const distances = axis.drawn.map(value => Math.abs(placeOf(edge, value) - place));
  return distances.reduce((best, each, i) => (each < distances[best] ? i : best), 0);
}

// Panels share their axes, so one may have no cells in a part of them.
function reaches(edge, axis, place) {
  const [low, high] = [axis.drawn[0], axis.drawn.at(-1)].map(value => placeOf(edge, value));
  return low === high || covers({ ends: [Math.min(low, high) - SLACK, Math.max(low, high) + SLACK] }, place);
}

function text(column, n) {
  const cell = column.cells[n];
  if (column.words) return column.words[cell] || "none";
  return cell === null ? "none" : String(Number(cell.toPrecision(5)));
}

function table(grid, i, j) {
  const found = document.createElement("table");
  if (grid.label) found.createCaption().textContent = grid.label;
  const results = grid.results.map(column => [column, i * grid.y.cells.length + j]);
  for (const [column, n] of [[grid.x, i], [grid.y, j], ...results]) {
    const row = found.insertRow();
    row.appendChild(document.createElement("th")).textContent = column.name;
    row.insertCell().textContent = text(column, n);
  }
  return found;
}

function show(panel, x, y) {
  const grids = panel.grids.filter(grid => reaches(panel.x, grid.x, x) && reaches(panel.y, grid.y, y));
  if (!grids.length) return hide();
  const cells = grids.map(grid => [grid, nearest(panel.x, grid.x, x), nearest(panel.y, grid.y, y)]);
  const [grid, i, j] = cells[0];
  current = { panel, grid, i, j };
  readout.replaceChildren(...cells.map(cell => table(...cell)));
  ring.style.left = `${100 * placeOf(panel.x, grid.x.drawn[i])}%`;
  ring.style.top = `${100 * placeOf(panel.y, grid.y.drawn[j])}%`;
  ring.hidden = readout.hidden = false;
  const box = map.getBoundingClientRect();
  readout.style.left = beside(box.left + x * box.width, readout.offsetWidth, innerWidth);
  readout.style.top = beside(box.top + y * box.height, readout.offsetHeight, innerHeight);
}

function beside(pixel, size, room) {
  return `${Math.max(pixel + 2 * GAP + size < room ? pixel + GAP : pixel - GAP - size, 0)}px`;
}

function hide() {
  ring.hidden = readout.hidden = true;
}

function point(event) {
  const box = map.getBoundingClientRect();
  const [x, y] = [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
  const panel = panels.find(each => covers(each.x, x) && covers(each.y, y));
  if (panel) show(panel, x, y);
  else hide();
}

function step(event) {
  if (!(event.key in STEPS)) return;
  event.preventDefault();
  const { panel, grid, i, j } = current;
  const [across, up] = STEPS[event.key];
  const moved = (edge, axis, n, by) => placeOf(edge, axis.drawn[n + by] ?? axis.drawn[n]);
  show(panel, moved(panel.x, grid.x, i, across), moved(panel.y, grid.y, j, up));
}

map.addEventListener("pointermove", point);
map.addEventListener("pointerdown", point);
map.addEventListener("pointerleave", event => event.pointerType === "touch" || hide());
map.addEventListener("keydown", step);
