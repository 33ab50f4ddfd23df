// A 2D field in viridis, whose values the pointer or the arrow keys read.
import { find, make, part, short } from "./dom.js";

/** @typedef {{name: string, x: number[], y: number[], values: (number | null)[][], range: [number, number]}} Plane */

const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
const CHANNELS = VIRIDIS.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
const canvas = find("heat", HTMLCanvasElement);
/** @type {Plane | undefined} */
let plane;
let cursor = [0.5, 0.5];

/**
 * The node nearest to a fraction of the way along an axis, which may be stretched.
 * @param {number[]} axis
 * @param {number} share
 */
function nearest(axis, share) {
  const place = axis[0] + share * (axis[axis.length - 1] - axis[0]);
  const index = axis.findIndex((node, i) => i === axis.length - 1 || place < (node + axis[i + 1]) / 2);
  return Math.max(0, index);
}

/**
 * @param {string} id
 * @param {number} low
 * @param {number} high
 * @param {string} middle
 */
function label(id, low, high, middle) {
  part(id).replaceChildren(...[short(low, 3), middle, short(high, 3)].map((text) => make("span", {}, text)));
}

/** @param {Plane} shown */
export function drawHeatMap(shown) {
  plane = shown;
  const { x, y, values, range: [low, high] } = shown;
  const aspect = Math.min(2.5, Math.max(0.3, (y[y.length - 1] - y[0]) / (x[x.length - 1] - x[0]) || 1));
  canvas.width = Math.round(Math.min(560, 400 / aspect));
  canvas.height = Math.round(canvas.width * aspect);
  const image = new ImageData(canvas.width, canvas.height);
  const columns = Array.from({ length: canvas.width }, (_, i) => nearest(x, (i + 0.5) / canvas.width));
  for (let j = 0; j < canvas.height; j++) {
    const row = values[nearest(y, 1 - (j + 0.5) / canvas.height)];
    columns.forEach((column, i) => {
      const value = row[column];
      if (value === null) return;
      const position = 8 * Math.min(1, Math.max(0, high > low ? (value - low) / (high - low) : 0.5));
      const below = Math.min(7, Math.floor(position));
      const at = 4 * (j * canvas.width + i);
      for (let c = 0; c < 3; c++) {
        image.data[at + c] = CHANNELS[below][c] + (position - below) * (CHANNELS[below + 1][c] - CHANNELS[below][c]);
      }
      image.data[at + 3] = 255;
    });
  }
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  label("map-x", x[0], x[x.length - 1], "x");
  label("map-y", y[0], y[y.length - 1], "y");
  label("map-values", low, high, short((low + high) / 2, 3));
  read(cursor);
}

/** @param {number[]} at fractions of the width and the height */
function read(at) {
  cursor = at.map((share) => Math.min(1, Math.max(0, share)));
  if (!plane) return;
  const [i, j] = [nearest(plane.x, cursor[0]), nearest(plane.y, cursor[1])];
  part("hover").textContent = `${plane.name}(${short(plane.x[i])}, ${short(plane.y[j])}) = ${short(plane.values[j][i], 5)}`;
}

part("bar").style.background = `linear-gradient(to top, ${VIRIDIS.join(", ")})`;
canvas.addEventListener("pointermove", (event) => read([event.offsetX / canvas.clientWidth, 1 - event.offsetY / canvas.clientHeight]));
canvas.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
  if (!move) return;
  event.preventDefault();
  read(cursor.map((share, axis) => share + move[axis] / 50));
});
