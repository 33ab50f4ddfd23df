// Wires the page together. The address says what is open: #example=, #job= or #study=.
import { call, methodsOf } from "./api.js";
import { find, make, notify, part, showPanel } from "./dom.js";
import * as editor from "./editor.js";
import { followJob } from "./job-view.js";
import { listJobs, markCurrent, showGallery } from "./sidebar.js";
import { followStudy } from "./study-view.js";

/** @typedef {import("./api.js").Problem} Problem */

const RACERS = [{ method: "jacobi" }, { method: "gauss-seidel" }, { method: "sor" }, { method: "adi" }, { method: "cg" },
  { method: "cg", preconditioner: "milu" }, { method: "gmres", preconditioner: "ilu" }, { method: "bicgstab" }, { method: "amg" },
  { method: "multigrid" }, { method: "lu" }, { method: "auto" }];
const OMEGAS = [1, 1.2, 1.4, 1.5, 1.6, 1.7, 1.75, 1.8, 1.85, 1.9, 1.93, 1.95, 1.97, 1.99];
/** @type {HTMLInputElement[]} */
const boxes = RACERS.map((_, i) => make("input", { type: "checkbox", checked: [2, 4, 5, 9].includes(i) }));
/** @type {import("./api.js").Example[]} */
let examples = [];
let opened = new AbortController();
/** The job or study just made from the editor's text, which is therefore left as it was typed. */
let own = "";

const refreshJobs = () => listJobs().catch(notify);

async function open() {
  const [kind, rawId = ""] = location.hash.slice(1).split("=");
  if (kind === "problem") return;
  const id = encodeURIComponent(rawId);
  opened.abort();
  const { signal } = (opened = new AbortController());
  markCurrent();
  notify("Ctrl+Enter runs");
  if (kind !== "job" && kind !== "study") {
    const example = examples.find((known) => known.id === id);
    if (example || !editor.restore()) editor.load((example ?? examples[0]).problem, (example ?? examples[0]).description);
    return showPanel("welcome");
  }
  /** @type {import("./api.js").Study | undefined} */
  const study = kind === "study" ? await call(`/studies/${id}`) : undefined;
  /** @type {import("./api.js").Job} */
  const job = study?.jobs[0] ?? (await call(`/jobs/${id}`));
  /** @type {Problem} */
  const problem = await call(`/jobs/${job.id}/problem`);
  if (signal.aborted) return;
  if (id !== own) editor.load(problem);
  own = "";
  if (matchMedia("(max-width: 1150px)").matches) part("output").scrollIntoView();
  if (study) await followStudy(study, signal).then(refreshJobs);
  else followJob(job, problem, signal, refreshJobs);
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

/** @param {(problem: Problem) => object} study */
async function submitStudy(study) {
  await call("/plans", editor.text());
  const problem = JSON.parse(editor.text());
  await submit("study", JSON.stringify({ problem, ...study(problem) }));
}

/** @type {Record<string, () => Promise<unknown>>} */
const ACTIONS = {
  run: () => submit("job", editor.text()),
  race: () => submitStudy(() => ({ solvers: RACERS.filter((_, i) => boxes[i].checked) })),
  sweep: () => submitStudy((problem) => {
    const method = ["ssor", "line-sor"].find((name) => name === problem.solver?.method) ?? "sor";
    const solver = { ...problem.solver, method, preconditioner: undefined };
    return { problem: { ...problem, solver }, sweep: { pointer: "/solver/omega", values: OMEGAS } };
  }),
  refine: () => submitStudy(() => ({ refine: { levels: 3 } })),
  // Only a secure page has a clipboard.
  curl: () => Promise.resolve().then(() => navigator.clipboard.writeText(editor.asCurl()))
    .then(() => notify("Copied"), () => prompt("Copy this command", editor.asCurl())),
};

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
part("racers").append(...RACERS.map((solver, i) => make("label", {}, boxes[i], methodsOf(solver))));
part("problem").addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && part("run").click());
part("theme").addEventListener("click", () => setTheme((localStorage.getItem("theme") ?? (dark.matches ? "dark" : "light")) === "dark" ? "light" : "dark"));
part("sign-in").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("key", find("key", HTMLInputElement).value);
  notify("");
  start().catch(notify);
});
dark.addEventListener("change", () => setTheme(null));
window.addEventListener("hashchange", () => open().catch(notify));
for (const id of ["examples-panel", "jobs-panel"]) find(id, HTMLDetailsElement).open = matchMedia("(min-width: 721px)").matches;
setTheme(localStorage.getItem("theme"));
start().catch(notify);
