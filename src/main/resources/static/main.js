// Wires the page together. The address says what is open: #example=, #shared=, #job=, #study= or #gallery.
import { call, send } from "./api.js";
import { offerStudies, STUDIES } from "./compare.js";
import { find, notify, part, showPanel } from "./dom.js";
import * as editor from "./editor.js";
import { followJob } from "./job-view.js";
import { linkTo, sharedText } from "./share.js";
import { listJobs, markCurrent, showGallery } from "./sidebar.js";
import { showSliders } from "./sliders.js";
import { followStudy } from "./study-view.js";
import { acceptFiles } from "./upload.js";

/**
 * @typedef {import("./api.js").Problem} Problem
 * @typedef {import("./api.js").Job} Job
 * @typedef {import("./api.js").Plan} Plan
 */

/** @type {import("./api.js").Example[]} */
let examples = [];
let opened = new AbortController();
/** The job or study just made from the editor's text, which is therefore left as it was typed. */
let own = "";
/** The job that a slider last made, which the next one replaces. */
let trial = "";
let [sliding, slidAgain] = [false, false];

const refreshJobs = () => listJobs().catch(notify);
const isNarrow = () => matchMedia("(max-width: 1150px)").matches;

async function open() {
  const [kind, rawId = ""] = location.hash.slice(1).split("=");
  if (kind === "problem") return editor.focus();
  const id = encodeURIComponent(rawId);
  opened.abort();
  const { signal } = (opened = new AbortController());
  markCurrent();
  notify("Ctrl+Enter runs");
  if (kind !== "job" && kind !== "study") {
    showPanel("welcome");
    const example = examples.find((known) => known.id === id);
    if (kind === "shared") editor.load(await sharedText(id), "This problem came in a link. Read it, and press Run.");
    else if (example || !editor.restore()) editor.load((example ?? examples[0]).problem, (example ?? examples[0]).description);
    return kind === "gallery" && isNarrow() ? part("output").scrollIntoView() : scrollTo(0, 0);
  }
  /** @type {import("./api.js").Study | undefined} */
  const study = kind === "study" ? await call(`/studies/${id}`) : undefined;
  /** @type {Job} */
  const job = study?.jobs[0] ?? (await call(`/jobs/${id}`));
  /** @type {Problem} */
  const problem = await call(`/jobs/${job.id}/problem`);
  if (signal.aborted) return;
  if (id !== own) editor.load(problem);
  own = "";
  if (id !== trial) part("output").scrollIntoView({ block: isNarrow() ? "start" : "nearest" });
  if (study) await followStudy(study, signal).then(refreshJobs);
  else followJob(job, problem, signal, refreshJobs, id === trial);
}

/** The editor's text; that of a quick job on a grid also asks for an estimate of the error. */
async function request() {
  const [text, problem] = [editor.text(), editor.parsed()];
  /** @type {Plan} */
  const { quick } = await call("/plans", text);
  return { quick, body: quick && problem?.grid && !problem.accuracy ? JSON.stringify({ ...problem, accuracy: { estimate: true } }) : text };
}

/**
 * @param {"job" | "study"} kind
 * @param {string} body
 */
async function submit(kind, body) {
  /** @type {{id: string}} */
  const made = await call(kind === "job" ? "/jobs" : "/studies", body);
  own = made.id;
  location.hash = `${kind}=${made.id}`;
}

/** Reruns a quick job, one at a time and last with the numbers that the sliders have come to. */
async function slide() {
  slidAgain = true;
  if (sliding) return;
  sliding = true;
  try {
    while (slidAgain) {
      slidAgain = false;
      const { quick, body } = await request();
      if (!quick) return notify("This job takes a while, so press Run when the numbers are right");
      /** @type {Job} */
      const made = await call("/jobs?wait=1", body);
      const replaced = trial;
      own = trial = made.id;
      history.replaceState(null, "", `#job=${made.id}`);
      await open();
      if (replaced) await send(`/jobs/${replaced}`, { method: "DELETE" }).then(refreshJobs, () => undefined);
    }
  } finally {
    sliding = false;
  }
}

/**
 * Only a secure page has a clipboard.
 * @param {string} text
 */
const copy = (text) => Promise.resolve().then(() => navigator.clipboard.writeText(text)).then(() => notify("Copied"), () => prompt("Copy this", text));

/** @type {Record<string, () => Promise<unknown>>} */
const ACTIONS = {
  run: async () => submit("job", (await request()).body),
  curl: () => copy(editor.asCurl()),
  share: async () => copy(await linkTo(editor.text())),
};
for (const [id, study] of Object.entries(STUDIES)) {
  ACTIONS[id] = () => {
    const problem = editor.parsed() ?? {};
    return submit("study", JSON.stringify({ problem, ...study(problem) }));
  };
}

/** @param {string | null} theme */
function setTheme(theme) {
  if (theme) localStorage.setItem("theme", (document.documentElement.dataset.theme = theme));
  document.dispatchEvent(new Event("themechange"));
}

async function start() {
  examples = /** @type {{items: typeof examples}} */ (await call("/examples")).items;
  showGallery(examples);
  await Promise.all([open(), listJobs()]);
}

const dark = matchMedia("(prefers-color-scheme: dark)");
for (const [id, action] of Object.entries(ACTIONS)) part(id).addEventListener("click", () => action().catch(editor.report));
editor.onPlan((plan) => {
  offerStudies(plan, editor.parsed());
  showSliders(() => void slide().catch(editor.report));
});
acceptFiles();
part("theme").addEventListener("click", () => setTheme((localStorage.getItem("theme") ?? (dark.matches ? "dark" : "light")) === "dark" ? "light" : "dark"));
part("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("key", find("key", HTMLInputElement).value);
  notify("");
  start().catch(notify);
});
dark.addEventListener("change", () => setTheme(null));
window.addEventListener("hashchange", () => open().catch(notify));
find("jobs-panel", HTMLDetailsElement).open = matchMedia("(min-width: 721px)").matches;
setTheme(localStorage.getItem("theme"));
start().catch(notify);
