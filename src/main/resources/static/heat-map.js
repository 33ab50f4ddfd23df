// The solution's heat map. The pointer or the arrow keys read its values, and a click or those keys move the line that cuts it.
import { Chart } from "./chart.js";
import { find, part, short } from "./dom.js";
import { drawPlane, indexAt } from "./plane.js";

const canvas = find("heat", HTMLCanvasElement);
const contours = find("contours", HTMLInputElement);
const cut = find("cut", HTMLSelectElement);
const profile = new Chart("cut-chart", 200);
/** @type {import("./plane.js").Plane & {name: string} | undefined} */
let plane;
let frame = { left: 0, top: 0, width: 1, height: 1 };
/** Shares of the width and the height. */
let cursor = [0.5, 0.5];
let room = 0;

/** @param {import("./plane.js").Plane & {name: string}} shown */
export function drawHeatMap(shown) {
  plane = shown;
  draw();
}

function draw() {
  if (!plane || canvas.hidden) return;
  room = part("solution").clientWidth;
  frame = drawPlane(canvas, plane, room, contours.checked);
  const [i, j] = read(cursor);
  part("cut-chart").hidden = cut.value === "";
  if (cut.value === "") return;
  const { names, name, x, y, values } = plane;
  const across = cut.value === "0";
  const [px, py] = [frame.left + cursor[0] * frame.width, frame.top + (1 - cursor[1]) * frame.height];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.fillStyle = "#f0761a";
  if (across) pen.fillRect(frame.left, py - 1, frame.width, 2);
  else pen.fillRect(px - 1, frame.top, 2, frame.height);
  const label = `${name} at ${names[across ? 1 : 0]} = ${short(across ? y[j] : x[i])}`;
  profile.show(names[across ? 0 : 1], [{ label, x: across ? x : y, y: across ? values[j] : values.map((row) => row[i]) }], {});
}

/** @param {number[]} at */
function read(at) {
  if (!plane) return [0, 0];
  const [i, j] = [Math.round(indexAt(plane.x, at[0])), Math.round(indexAt(plane.y, at[1]))];
  part("hover").textContent = `${plane.name}(${short(plane.x[i])}, ${short(plane.y[j])}) = ${short(plane.values[j][i], 5)}`;
  return [i, j];
}

/** @param {number[]} at */
function moveTo(at) {
  cursor = at.map((share) => Math.min(1, Math.max(0, share)));
  if (cut.value === "") read(cursor);
  else draw();
}

/** @param {PointerEvent} event */
const under = (event) => [(event.offsetX - frame.left) / frame.width, 1 - (event.offsetY - frame.top) / frame.height];

canvas.addEventListener("pointerdown", (event) => moveTo(under(event)));
canvas.addEventListener("pointermove", (event) => (event.buttons ? moveTo(under(event)) : read(under(event))));
canvas.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
  if (!move) return;
  event.preventDefault();
  moveTo(cursor.map((share, axis) => share + move[axis] / 50));
});
for (const control of [contours, cut]) control.addEventListener("input", draw);
document.addEventListener("themechange", draw);
new ResizeObserver(() => part("solution").clientWidth !== room && requestAnimationFrame(draw)).observe(part("solution"));
