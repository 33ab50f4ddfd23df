// The problem's text, with its plan or its faults shown as it is typed.
import { address, call, key, methodsOf, Refusal } from "./api.js";
import { find, make, notify, part, short } from "./dom.js";
import { layOut, locate } from "./json-text.js";

/** @typedef {import("./api.js").Fault} Fault */

const area = find("problem", HTMLTextAreaElement);
let timer = 0;

export const text = () => area.value;

/** @param {unknown} problem */
export function load(problem, about = "") {
  area.value = layOut(problem);
  part("about").textContent = about;
  showFaults([]);
  void check();
}

/** Brings back what was typed before a reload; false if there is nothing. */
export function restore() {
  area.value = sessionStorage.getItem("draft") ?? "";
  if (area.value) void check();
  return area.value !== "";
}

async function check() {
  const checked = area.value;
  if (checked.length < 1e6) sessionStorage.setItem("draft", checked);
  try {
    /** @type {{method: string, why: string, nodes: number, memoryBytes: number, warnings: string[]}} */
    const plan = await call("/plans", checked);
    if (checked !== area.value) return;
    showFaults([]);
    const size = `on ${short(plan.nodes)} nodes, in about ${short(Math.ceil(plan.memoryBytes / 1e6))} MB.`;
    part("plan").replaceChildren(make("b", {}, `Plan: ${methodsOf(plan)}`), ` ${[size, plan.why, ...plan.warnings].join(" ")}`);
  } catch (error) {
    if (checked === area.value) report(error);
  }
}

/** @param {unknown} error */
export function report(error) {
  if (!(error instanceof Refusal)) return notify(error);
  part("plan").replaceChildren();
  showFaults(error.faults.map((fault) => ({ ...fault, pointer: fault.pointer.replace(/^\/problem/, "") })));
}

/**
 * @param {Fault} fault
 * @returns {[number, number] | undefined}
 */
function placeOf(fault) {
  const line = Number(/^The body is not JSON at line (\d+)/.exec(fault.message)?.[1]);
  if (!line) return locate(area.value, fault.pointer);
  const end = area.value.split("\n", line).join("\n").length;
  return [area.value.lastIndexOf("\n", end - 1) + 1, end];
}

/** @param {Fault[]} faults */
function showFaults(faults) {
  const places = faults.map(placeOf);
  area.setAttribute("aria-invalid", String(faults.length > 0));
  part("faults").replaceChildren(...faults.map((fault, i) => {
    const onclick = () => {
      area.focus();
      area.setSelectionRange(...(places[i] ?? [0, 0]));
    };
    return make("li", {}, make("button", { onclick }, make("b", {}, fault.pointer), ` ${fault.message}`));
  }));
  const marks = part("marks");
  let at = 0;
  marks.replaceChildren();
  for (const [start, end] of places.filter((place) => place !== undefined).sort((a, b) => a[0] - b[0])) {
    if (start < at) continue;
    marks.append(area.value.slice(at, start), make("mark", {}, area.value.slice(start, end)));
    at = end;
  }
  marks.append(`${area.value.slice(at)}\n`);
  marks.scrollTop = area.scrollTop;
}

/** The command that submits the problem. It names the key by a variable, so that it is safe to share. */
export function asCurl() {
  const authorization = key() ? ' -H "Authorization: Bearer $RESIDUUM_KEY"' : "";
  return `curl '${address("/jobs?wait=60")}'${authorization} --data-raw '${area.value.replaceAll("'", "'\\''")}'`;
}

area.addEventListener("scroll", () => (part("marks").scrollTop = area.scrollTop));
area.addEventListener("input", () => {
  part("marks").replaceChildren();
  clearTimeout(timer);
  timer = setTimeout(check, 350);
});
