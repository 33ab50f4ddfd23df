// What a job's gauges recorded of the chosen field.
import { call } from "./api.js";
import { Chart } from "./chart.js";
import { find, part } from "./dom.js";

/** @typedef {{times: number[], gauges: Record<string, Record<string, (number | null)[]>>}} Readings */

const MOST_CURVES = 16;
const chart = new Chart("gauge-chart", 220);
const field = find("field", HTMLSelectElement);
/** @type {Readings | undefined} */
let record;

function draw() {
  part("gauges").hidden = !record;
  if (!record) return;
  const { times, gauges } = record;
  chart.show("t", Object.entries(gauges).slice(0, MOST_CURVES).map(([place, fields]) => {
    const name = Object.hasOwn(fields, field.value) ? field.value : Object.keys(fields)[0];
    return { label: `${name} at ${place}`, x: times, y: fields[name] };
  }), {});
}

export function hideGauges() {
  record = undefined;
  draw();
}

/**
 * @param {string} path the job's
 * @param {AbortSignal} signal
 */
export async function showGauges(path, signal) {
  /** @type {Readings} */
  const read = await call(`${path}/gauges`);
  if (signal.aborted) return;
  record = read;
  draw();
}

field.addEventListener("input", draw);
