// Draws a 2D field on a canvas, with its axes, its colour bar and, if asked, its contours.
import { colourMap } from "./colours.js";
import { part, short } from "./dom.js";

/**
 * @typedef {{names: string[], x: number[], y: number[], values: (number | null)[][], range?: [number, number]}} Plane
 * @typedef {{left: number, top: number, width: number, height: number}} Frame
 */

const TALLEST = 440;

/**
 * @param {(number | null)[] | (number | null)[][]} values
 * @returns {[number, number]}
 */
export function rangeOf(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values.flat()) if (value !== null) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : [0, 0];
}

/**
 * About so many round numbers within a range.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
function ticks(low, high, count) {
  if (!(high - low > 1e-13 * Math.abs(high))) return [low];
  const rough = (high - low) / Math.max(2, count);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((multiple) => multiple * unit >= 0.8 * rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => Number(((first + i) * step).toPrecision(13)));
}

/**
 * The fractional index at a share of the way along an axis, which may be stretched.
 * @param {number[]} axis
 * @param {number} share
 */
export function indexAt(axis, share) {
  const place = axis[0] + share * (axis[axis.length - 1] - axis[0]);
  const after = axis.findIndex((node) => node > place);
  return after < 1 ? (after === 0 ? 0 : axis.length - 1) : after - 1 + (place - axis[after - 1]) / (axis[after] - axis[after - 1]);
}

/**
 * Bilinear between four nodes that have values; else the nearest node's.
 * @param {Plane["values"]} values
 * @param {number} i
 * @param {number} j
 */
function valueAt(values, i, j) {
  const [left, right, lower, upper] = [Math.floor(i), Math.ceil(i), values[Math.floor(j)], values[Math.ceil(j)]];
  const [a, b, c, d] = [lower[left], lower[right], upper[left], upper[right]];
  if (a === null || b === null || c === null || d === null) return values[Math.round(j)][Math.round(i)];
  const below = a + (i - left) * (b - a);
  return below + (j % 1) * (c + (i - left) * (d - c) - below);
}

/**
 * Marching squares.
 * @param {CanvasRenderingContext2D} pen
 * @param {Plane} plane
 * @param {number[]} levels
 * @param {(x: number, y: number) => [number, number]} pixel
 */
function traceContours(pen, { x, y, values }, levels, pixel) {
  for (let j = 0; j + 1 < y.length; j++) {
    for (let i = 0; i + 1 < x.length; i++) {
      const around = [values[j][i], values[j][i + 1], values[j + 1][i + 1], values[j + 1][i]].filter((value) => value !== null);
      const [low, high] = [Math.min(...around), Math.max(...around)];
      for (const level of around.length < 4 ? [] : levels.filter((each) => each > low && each <= high)) {
        const corners = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
        const crossings = corners.flatMap(([p, q], k) => {
          const [here, there, [r, s]] = [around[k], around[(k + 1) % 4], corners[(k + 1) % 4]];
          const share = (level - here) / (there - here);
          return here < level === there < level ? [] : [pixel(x[p] + share * (x[r] - x[p]), y[q] + share * (y[s] - y[q]))];
        });
        crossings.forEach((point, k) => (k % 2 ? pen.lineTo(...point) : pen.moveTo(...point)));
      }
    }
  }
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Plane} plane
 * @param {number} room the width that it may take
 * @param {boolean} contours
 * @returns {Frame} where the field lies, in CSS pixels
 */
export function drawPlane(canvas, plane, room, contours) {
  const { names, x, y, values } = plane;
  const colours = colourMap(plane.range ?? rangeOf(values));
  const [x0, x1, y0, y1] = [x[0], x[x.length - 1], y[0], y[y.length - 1]];
  const widest = (/** @type {number[]} */ marks) => 7 * Math.max(...marks.map((mark) => short(mark, 9).length));
  const [left, right, top, bottom] = [26 + widest(ticks(y0, y1, 6)), 36 + widest(ticks(colours.low, colours.high, 6)), 8, 38];
  const aspect = Math.min(2.5, Math.max(0.3, (y1 - y0) / (x1 - x0) || 1));
  const width = Math.round(Math.max(80, Math.min(room - left - right, TALLEST / aspect)));
  const height = Math.round(width * aspect);
  const density = Math.min(2, devicePixelRatio);
  canvas.style.width = `${left + width + right}px`;
  [canvas.width, canvas.height] = [(left + width + right) * density, (top + height + bottom) * density];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

  const image = new ImageData(Math.round(width * density), Math.round(height * density));
  const columns = Array.from({ length: image.width }, (_, i) => indexAt(x, (i + 0.5) / image.width));
  for (let row = 0; row < image.height; row++) {
    const j = indexAt(y, 1 - (row + 0.5) / image.height);
    columns.forEach((i, column) => {
      const value = valueAt(values, i, j);
      if (value !== null) colours.paint(value, image.data, 4 * (row * image.width + column));
    });
  }
  pen.putImageData(image, left * density, top * density);
  pen.scale(density, density);

  /** @type {(px: number, py: number) => [number, number]} */
  const pixel = (px, py) => [left + (width * (px - x0)) / (x1 - x0 || 1), top + height * (1 - (py - y0) / (y1 - y0 || 1))];
  if (contours) {
    // The zero line of a signed field would trace the rounding wherever the field is at rest.
    traceContours(pen, plane, ticks(colours.low, colours.high, 12).filter((level) => level !== 0), pixel);
    pen.strokeStyle = colours.signed ? "#0008" : "#fffa";
    pen.stroke();
  }
  const bar = pen.createLinearGradient(0, top + height, 0, top);
  colours.stops.forEach((colour, k) => bar.addColorStop(k / 8, colour));
  pen.fillStyle = bar;
  pen.fillRect(left + width + 12, top, 12, height);

  pen.fillStyle = pen.strokeStyle = getComputedStyle(part("notice")).color;
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  pen.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
  /** @type {(text: string, px: number, py: number, align: CanvasTextAlign) => void} */
  const write = (text, px, py, align) => {
    pen.textAlign = align;
    pen.fillText(text, px, py);
  };
  for (const mark of ticks(x0, x1, width / 90)) {
    pen.fillRect(pixel(mark, y0)[0] - 0.5, top + height, 1, 5);
    write(short(mark, 9), pixel(mark, y0)[0], top + height + 14, "center");
  }
  for (const mark of ticks(y0, y1, Math.min(6, height / 45))) {
    pen.fillRect(left - 5, pixel(x0, mark)[1] - 0.5, 5, 1);
    write(short(mark, 9), left - 8, pixel(x0, mark)[1], "right");
  }
  for (const mark of ticks(colours.low, colours.high, Math.min(6, height / 40))) {
    const level = top + height * (1 - ((mark - colours.low) / (colours.high - colours.low) || 0));
    pen.fillRect(left + width + 24, level - 0.5, 4, 1);
    write(short(mark, 9), left + width + 31, level, "left");
  }
  write(names[0], left + width / 2, top + height + 30, "center");
  write(names[1], 2, top + height / 2, "left");
  return { left, top, width, height };
}
