// The problem's text, with its plan or its faults shown as it is typed.
import { acceptCompletion, autocompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { address, call, key, methodsOf, Refusal } from "./api.js";
import { make, notify, part, short } from "./dom.js";
import { layOut, locate } from "./json-text.js";
import { complete, language } from "./syntax.js";
import { typeset } from "./typeset.js";

/**
 * @typedef {import("./api.js").Fault} Fault
 * @typedef {import("./api.js").Plan} Plan
 */

/** @type {((plan: Plan | undefined) => void)[]} */
const listeners = [];
let timer = 0;

const view = new EditorView({
  parent: part("problem"),
  extensions: [
    language, syntaxHighlighting(classHighlighter), history(), bracketMatching(), closeBrackets(), autocompletion({ override: [complete] }),
    // Tab takes a completion if one is offered, and otherwise leaves the editor.
    keymap.of([{ key: "Mod-Enter", run: () => (part("run").click(), true) }, { key: "Tab", run: acceptCompletion }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": "The problem, as JSON", "aria-describedby": "faults" }),
    // A dropped file is uploaded, and not pasted.
    EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    EditorView.updateListener.of((update) => {
      if (!update.docChanged) return;
      clearTimeout(timer);
      timer = setTimeout(check, 300);
    }),
  ],
});

export const text = () => view.state.doc.toString();

export const focus = () => view.focus();

/** @returns {import("./api.js").Problem | undefined} the problem, if its text is plain JSON */
export function parsed() {
  try {
    return JSON.parse(text()) ?? undefined;
  } catch {
    return undefined;
  }
}

/** @param {(plan: Plan | undefined) => void} listener told after each check of the text */
export const onPlan = (listener) => listeners.push(listener);

/** @param {string} insert */
export function setText(insert, from = 0, to = view.state.doc.length) {
  view.dispatch({ changes: { from, to, insert } });
}

/** @param {unknown} problem a problem, or its text */
export function load(problem, about = "") {
  setText(typeof problem === "string" ? problem : layOut(problem));
  part("about").textContent = about;
  showFaults([]);
  void check();
}

/** Brings back what was typed before a reload; false if there is nothing. */
export function restore() {
  const draft = text() || sessionStorage.getItem("draft");
  if (draft && !text()) load(draft);
  return Boolean(draft);
}

async function check() {
  clearTimeout(timer);
  const checked = text();
  if (checked.length < 1e6) sessionStorage.setItem("draft", checked);
  /** @type {Plan | undefined} */
  const plan = await call("/plans", checked).catch((error) => void (checked === text() && report(error)));
  if (checked !== text()) return;
  part("typeset").classList.toggle("stale", !plan);
  if (plan) {
    showFaults([]);
    typeset(part("typeset"), plan.mathml);
    const size = `on ${short(plan.nodes)} nodes, in about ${short(Math.ceil(plan.memoryBytes / 1e6))} MB.`;
    part("plan").replaceChildren(`${plan.understood} `, make("b", {}, `Plan: ${methodsOf(plan)}`), ` ${[size, plan.why, ...plan.warnings].join(" ")}`);
  }
  for (const listener of listeners) listener(plan);
}

/** @param {unknown} error */
export function report(error) {
  if (!(error instanceof Refusal)) return notify(error);
  part("plan").replaceChildren();
  showFaults(error.faults.map((fault) => ({ ...fault, pointer: fault.pointer.replace(/^\/problem/, "") })));
}

/**
 * A fault in a formula names a position within it, and then only the word there is marked.
 * @param {Fault} fault
 * @returns {[number, number] | undefined}
 */
function placeOf(fault) {
  const { doc } = view.state;
  const line = Number(/^The body is not JSON at line (\d+)/.exec(fault.message)?.[1]);
  if (line) return [doc.line(Math.min(line, doc.lines)).from, doc.line(Math.min(line, doc.lines)).to];
  const place = locate(text(), fault.pointer);
  const [, position, owner] = /at position (\d+)(?: of (\/\S*[^\s.]))?/.exec(fault.message) ?? [];
  if (!place || !position || (owner && owner !== fault.pointer) || !/^"[^\\]*$/.test(doc.sliceString(...place))) return place;
  const from = Math.min(place[0] + Number(position), place[1] - 1);
  return [from, from + (/^\w+/.exec(doc.sliceString(from, place[1]))?.[0].length ?? 1)];
}

/** @param {Fault[]} faults */
function showFaults(faults) {
  const places = faults.map(placeOf);
  part("faults").replaceChildren(...faults.map((fault, i) => {
    const [anchor, head] = places[i] ?? [0, 0];
    const onclick = () => {
      view.focus();
      if (head <= view.state.doc.length) view.dispatch({ selection: { anchor, head }, scrollIntoView: true });
    };
    return make("li", {}, make("button", { onclick }, make("b", {}, fault.pointer), ` ${fault.message}`));
  }));
  view.dispatch(setDiagnostics(view.state, faults.flatMap(({ message }, i) => {
    const place = places[i];
    return place ? [{ from: place[0], to: place[1], severity: /** @type {const} */ ("error"), message }] : [];
  })));
}

/** The command that submits the problem. It names the key by a variable, so that it is safe to share. */
export function asCurl() {
  const authorization = key() ? ' -H "Authorization: Bearer $RESIDUUM_KEY"' : "";
  return `curl '${address("/jobs?wait=60")}'${authorization} --data-raw '${text().replaceAll("'", "'\\''")}'`;
}
