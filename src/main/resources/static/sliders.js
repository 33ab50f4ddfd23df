// A slider for each parameter that is a number. It rewrites that number in the text, and leaves the rest as it was typed.
import { make, part, short } from "./dom.js";
import * as editor from "./editor.js";
import { escapeKey, locate } from "./json-text.js";

const MOST_SLIDERS = 12;
/** @type {Map<string, number>} the numbers that the sliders show */
let shown = new Map();

/**
 * From a tenth of the value to ten times it; or from −1 to 1 around zero.
 * @param {string} name
 * @param {number} start
 * @param {number} index
 * @param {() => void} moved
 */
function slider(name, start, index, moved) {
  const output = make("output", {}, short(start));
  const input = make("input", { type: "range", id: `slider-${index}`, min: "-1", max: "1", step: "0.02", value: "0", ariaValueText: String(start) });
  input.oninput = () => {
    const share = input.valueAsNumber;
    const value = share === 0 ? start : Number((start === 0 ? share : start * 10 ** share).toPrecision(3));
    const place = locate(editor.text(), `/parameters/${escapeKey(name)}`);
    if (!place || Number(editor.text().slice(...place)) !== shown.get(name)) return;
    shown.set(name, value);
    input.ariaValueText = output.value = short(value);
    editor.setText(String(value), ...place);
    moved();
  };
  return [make("label", { htmlFor: input.id }, name), input, output];
}

/**
 * Makes the sliders anew, unless they show the problem's numbers already.
 * @param {() => void} moved
 */
export function showSliders(moved) {
  const numbers = Object.entries(editor.parsed()?.parameters ?? {})
    .flatMap(([name, value]) => (typeof value === "number" ? [/** @type {const} */ ([name, value])] : [])).slice(0, MOST_SLIDERS);
  if (JSON.stringify(numbers) === JSON.stringify([...shown])) return;
  shown = new Map(numbers);
  part("sliders").replaceChildren(...numbers.flatMap(([name, value], index) => slider(name, value, index, moved)));
}
