// A job's result: a line or a heat map, with its field, slice and snapshot controls and its downloads.
import { call, link, send } from "./api.js";
import { Chart } from "./chart.js";
import { find, make, notify, part, short } from "./dom.js";
import { drawHeatMap } from "./heat-map.js";

/**
 * @typedef {{axes: {x?: number[], y?: number[], z?: number[]}, time: number, times: number[],
 *   fields: Record<string, (number | null)[] & (number | null)[][]>}} Result
 * @typedef {{path: string, stride: number, dimensions: number, z: number[], times: number[], gauges: boolean}} Source
 */

const MOST_POINTS = [4000, 4000, 500 ** 2, 300 ** 3];
const line = new Chart("line");
const field = find("field", HTMLSelectElement);
const slice = find("slice", HTMLInputElement);
const time = find("time", HTMLInputElement);
/** @type {Source | undefined} */
let source;
/** @type {string | undefined} the result that is wanted, so that a late answer for another is dropped */
let wanted;
/** @type {[number, number]} a line keeps the widest range it has had, so that it does not jump as it plays */
let widest = [Infinity, -Infinity];
let playing = false;
let latest = 0;

export function hideSolution() {
  source = wanted = undefined;
  play(false);
  part("solution").hidden = true;
}

/**
 * Shows what a job has stored so far. The view stays where it is unless it was at the newest snapshot.
 * @param {string} id
 * @param {boolean} gauges
 */
export async function showSolution(id, gauges) {
  const path = (wanted = `/jobs/${id}`);
  /** @type {Result} */
  const corner = await call(`${path}/result?stride=2000000000`);
  const dimensions = Object.keys(corner.axes).length;
  const bytes = Number((await send(`${path}/result?format=npy`, { method: "HEAD" })).headers.get("Content-Length"));
  /** @type {Result} */
  const column = dimensions < 3 ? corner : await call(`${path}/result?x=${corner.axes.x?.[0]}&y=${corner.axes.y?.[0]}`);
  if (wanted !== path) return;
  const fresh = source === undefined;
  const atEnd = fresh || time.value === time.max;
  const stride = Math.ceil((bytes / 8 / MOST_POINTS[dimensions]) ** (1 / Math.max(1, dimensions)));
  source = { path, stride, dimensions, z: column.axes.z ?? [], times: corner.times, gauges };
  time.max = String(corner.times.length - 1);
  if (atEnd) time.value = time.max;
  if (fresh) {
    field.replaceChildren(...Object.keys(corner.fields).map((name) => make("option", {}, name)));
    slice.max = String(source.z.length - 1);
    slice.value = String(source.z.length >> 1);
    widest = [Infinity, -Infinity];
  }
  part("line").hidden = dimensions > 1;
  part("map").hidden = part("hover").hidden = dimensions < 2;
  part("slice-row").hidden = dimensions < 3;
  part("time-row").hidden = corner.times.length < 2;
  await draw();
}

async function draw() {
  if (!source) return;
  const { path, stride, dimensions, z, gauges } = source;
  const request = ++latest;
  const chosen = `field=${encodeURIComponent(field.value)}&snapshot=${time.value}`;
  const plane = dimensions === 3 ? `&z=${encodeURIComponent(z[slice.valueAsNumber])}` : "";
  /** @type {Result} */
  const result = await call(`${path}/result?${chosen}${plane}&stride=${stride}`);
  if (request !== latest || wanted !== path) return;
  const [[name, values]] = Object.entries(result.fields);
  /** @type {[number, number]} */
  const range = [Infinity, -Infinity];
  for (const value of values.flat()) if (value !== null) range.splice(0, 2, Math.min(range[0], value), Math.max(range[1], value));
  widest = [Math.min(widest[0], range[0]), Math.max(widest[1], range[1])];
  part("solution").hidden = false;
  const x = result.axes.x ?? values.map((_, row) => row * stride);
  if (result.axes.y) drawHeatMap({ name, x, y: result.axes.y, values, range });
  else line.show(dimensions ? "x" : "row", [{ label: name, x, y: values }], { range: widest });
  part("slice-at").textContent = `z = ${short(z[slice.valueAsNumber])}`;
  part("time-at").textContent = `t = ${short(result.time)}`;
  const snapshot = `snapshot=${time.value}`;
  const files = [["JSON", `result?format=json&${snapshot}`], ["CSV", `result?format=csv&${snapshot}`], ["NumPy", `result?format=npy&${chosen}`],
    ["VTK", `result?format=vtk&${snapshot}`], ["NetCDF", "result?format=netcdf"], ["PNG", `result?format=png&${chosen}${plane}`],
    ["Residuals", "residuals?format=csv"], ...(gauges ? [["Gauges", "gauges?format=csv"]] : [])];
  part("downloads").replaceChildren("Download", ...files.map(([label, file]) => make("a", { href: link(`${path}/${file}`), download: "" }, label)));
}

/** @param {boolean} on */
function play(on) {
  playing = on;
  part("play").textContent = on ? "Pause" : "Play";
}

let animating = false;
part("play").addEventListener("click", async () => {
  play(!playing);
  if (animating) return;
  animating = true;
  if (time.value === time.max) time.value = "0";
  while (playing) {
    await Promise.all([draw().catch(notify), new Promise((resolve) => setTimeout(resolve, 110))]);
    if (time.value === time.max) play(false);
    else if (playing) time.stepUp();
  }
  animating = false;
});
field.addEventListener("input", () => (widest = [Infinity, -Infinity]));
for (const control of [field, slice, time]) control.addEventListener("input", () => draw().catch(notify));
