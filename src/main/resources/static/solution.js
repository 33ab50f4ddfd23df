// A job's result, or the preview of its run: a line or a heat map, with its controls and its downloads.
import { call, link, send } from "./api.js";
import { Chart } from "./chart.js";
import { find, make, notify, part, short } from "./dom.js";
import { drawHeatMap } from "./heat-map.js";
import { rangeOf } from "./plane.js";

/**
 * @typedef {import("./api.js").Result} Result
 * @typedef {{path: string, stride: number, dimensions: number, corner: Result["axes"], gauges: boolean, eigenvalues?: number[]}} Source
 */

const MOST_POINTS = [4000, 4000, 500 ** 2, 300 ** 3];
const line = new Chart("line");
const field = find("field", HTMLSelectElement);
const normal = find("normal", HTMLSelectElement);
const slice = find("slice", HTMLInputElement);
const time = find("time", HTMLInputElement);
/** @type {Source | undefined} */
let source;
/** @type {number[]} the places that a slice may have */
let planes = [];
/** @type {[number, number]} the widest range so far, so that a scale does not jump as a run plays */
let widest = [Infinity, -Infinity];
let playing = false;
/** Counts what has been asked for, so that a late answer is dropped. */
let latest = 0;

/** The last picture may stay, to be drawn over by the next. */
export function hideSolution(keepPicture = false) {
  source = undefined;
  latest++;
  widest = [Infinity, -Infinity];
  play(false);
  if (keepPicture) return;
  part("solution").hidden = true;
  field.replaceChildren();
}

/** @param {string[]} names */
function offerFields(names) {
  if ([...field.options].map((option) => option.value).join() === names.join()) return;
  const chosen = field.value;
  field.replaceChildren(...names.map((name) => make("option", { selected: name === chosen }, name)));
}

/** Where shallow water has no column, its surface is the ground, which would take up the whole scale. */
const showsWater = () => field.value === "eta" && ["h", "etaMax"].every((name) => [...field.options].some((option) => option.value === name));

/**
 * @param {Result} result
 * @param {boolean} steadily whether the scale is kept from one picture to the next
 */
function paint(result, steadily, stride = 1) {
  const name = field.value;
  const all = result.fields[name];
  const values = showsWater() && result.axes.y ? wet(all, result.fields.h) : all;
  const range = rangeOf(values);
  // A wave that has died away is given a scale of its own again.
  const keeps = steadily && range[1] - range[0] > (widest[1] - widest[0]) / 4;
  widest = keeps ? [Math.min(widest[0], range[0]), Math.max(widest[1], range[1])] : range;
  const [names, [x, y]] = [Object.keys(result.axes), Object.values(result.axes)];
  part("solution").hidden = false;
  part("line").hidden = Boolean(y);
  for (const id of ["heat", "hover", "contour-row", "cut-row", ...(y ? [] : ["cut-chart"])]) part(id).hidden = !y;
  if (y) drawHeatMap({ name, names, x, y, values, range: widest });
  else line.show(x ? "x" : "row", [{ label: name, x: x ?? values.map((_, row) => row * stride), y: values }], { range: widest });
}

/**
 * @param {Result["fields"][string]} surface
 * @param {Result["fields"][string]} columns
 */
function wet(surface, columns) {
  const film = 1e-4 * rangeOf(columns)[1];
  const [levels, depths] = /** @type {(number | null)[][][]} */ ([surface, columns]);
  return /** @type {Result["fields"][string]} */ (levels.map((row, j) => row.map((level, i) => ((depths[j][i] ?? 0) > film ? level : null))));
}

/** @param {Result} preview */
export function showPreview(preview) {
  if (source) return;
  offerFields(Object.keys(preview.fields));
  for (const id of ["slice-row", "play", "previous", "next", "time", "downloads"]) part(id).hidden = true;
  part("time-row").hidden = false;
  part("time-at").textContent = `Running: t = ${short(preview.time)}`;
  paint(preview, true);
}

/**
 * Shows what a job has stored.
 * @param {import("./api.js").Job} job
 * @param {boolean} gauges
 */
export async function showSolution(job, gauges) {
  const path = `/jobs/${job.id}`;
  const request = ++latest;
  /** @type {[Result, Response]} */
  const [corner, head] = await Promise.all([call(`${path}/result?stride=2000000000`), send(`${path}/result?format=npy`, { method: "HEAD" })]);
  if (request !== latest) return;
  const dimensions = Object.keys(corner.axes).length;
  const stride = Math.ceil((Number(head.headers.get("Content-Length")) / 8 / MOST_POINTS[dimensions]) ** (1 / Math.max(1, dimensions)));
  const eigenvalues = job.summary?.eigenvalues;
  source = { path, stride, dimensions, corner: corner.axes, gauges, eigenvalues };
  time.max = String(Math.max(0, corner.times.length - 1));
  time.value = eigenvalues ? "0" : time.max;
  time.ariaLabel = eigenvalues ? "Mode" : "Snapshot";
  widest = [Infinity, -Infinity];
  offerFields(Object.keys(corner.fields));
  part("slice-row").hidden = dimensions < 3;
  part("time-row").hidden = corner.times.length < 2;
  part("play").hidden = Boolean(eigenvalues);
  part("previous").hidden = part("next").hidden = !eigenvalues;
  time.hidden = part("downloads").hidden = false;
  await (dimensions === 3 ? turnSlice() : draw());
}

/** Finds the planes across the chosen axis, and shows the middle one. */
async function turnSlice() {
  if (!source) return;
  const request = ++latest;
  const others = Object.entries(source.corner).filter(([axis]) => axis !== normal.value).map(([axis, [place]]) => `${axis}=${encodeURIComponent(place)}`);
  /** @type {Result} */
  const column = await call(`${source.path}/result?${others.join("&")}`);
  if (request !== latest) return;
  planes = Object.values(column.axes)[0];
  slice.max = String(planes.length - 1);
  slice.value = String(planes.length >> 1);
  await draw();
}

async function draw() {
  if (!source) return;
  const { path, stride, dimensions, gauges, eigenvalues } = source;
  const request = ++latest;
  const snapshot = `snapshot=${time.value}`;
  const chosen = `field=${encodeURIComponent(field.value)}&${snapshot}`;
  const plane = dimensions === 3 ? `&${normal.value}=${encodeURIComponent(planes[slice.valueAsNumber])}` : "";
  /** @type {Result} */
  const result = await call(`${path}/result?${showsWater() ? snapshot : chosen}${plane}&stride=${stride}`);
  if (request !== latest) return;
  paint(result, playing, stride);
  part("slice-at").textContent = `${normal.value} = ${short(planes[slice.valueAsNumber])}`;
  part("time-at").textContent = eigenvalues ? `Mode ${time.value}: λ = ${short(eigenvalues[time.valueAsNumber], 6)}` : `t = ${short(result.time)}`;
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
part("previous").addEventListener("click", () => (time.stepDown(), draw().catch(notify)));
part("next").addEventListener("click", () => (time.stepUp(), draw().catch(notify)));
field.addEventListener("input", () => (widest = [Infinity, -Infinity]));
normal.addEventListener("input", () => turnSlice().catch(notify));
for (const control of [field, slice, time]) control.addEventListener("input", () => draw().catch(notify));
