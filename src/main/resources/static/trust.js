// The numbers that people quote, each beside its estimated error.
import { make, part, short } from "./dom.js";

/** @typedef {[string, string, number | undefined, string?]} Row a quantity, its value, its estimated error, and a remark on that */

/** @type {Record<string, string>} */
const CAUSES = { space: "the grid", time: "the steps", solver: "the solver" };

/**
 * A value in the digits that its error leaves, and one more.
 * @param {number} value
 * @param {number | undefined} error
 */
const quote = (value, error) => short(value, error && value ? Math.min(10, Math.max(2, 2 + Math.floor(Math.log10(Math.abs(value) / error)))) : 5);

/**
 * @param {[string, import("./api.js").FieldSummary]} entry
 * @returns {Row[]}
 */
function rowsOf([name, { min, max, integral, inflow, estimatedError, estimate }]) {
  const remark = estimate && `${estimate.norm === "mean" ? "on average, " : ""}mostly from ${CAUSES[estimate.dominant]}`;
  /** @type {(label: string, value: number, error: number | undefined) => Row} */
  const row = (label, value, error) => [label, quote(value, error), error];
  return [[name, `${quote(min, estimatedError)} to ${quote(max, estimatedError)}`, estimatedError, remark],
    ...(integral === undefined ? [] : [row(`Integral of ${name}`, integral, estimate?.integral)]),
    ...Object.entries(inflow ?? {}).map(([side, value]) => row(`Inflow of ${name} at ${side}`, value, estimate?.inflow?.[side]))];
}

/** @param {import("./api.js").Summary | undefined} summary */
export function showTrust(summary) {
  const errors = summary?.eigenvalueErrors;
  /** @type {Row[]} */
  const rows = summary?.eigenvalues?.map((value, mode) => [`Eigenvalue ${mode}`, quote(value, errors?.[mode]), errors?.[mode]])
    ?? Object.entries(summary?.fields ?? {}).flatMap(rowsOf);
  part("trust").hidden = rows.length === 0;
  part("quantities").replaceChildren(...rows.map(([label, value, error, remark]) => make("tr", {}, make("td", {}, label), make("td", {}, value),
    make("td", {}, error === undefined ? "–" : `± ${short(Number(error.toPrecision(2)), 2)}`, make("span", { className: "muted" }, remark ? ` ${remark}` : "")))));
}
