// A study: solvers racing on one plot, a sweep of omega, or a refinement.
import { call, hasEnded, insist, methodsOf } from "./api.js";
import { Chart } from "./chart.js";
import { find, make, notify, part, short, showPanel, showStatus } from "./dom.js";

/**
 * @typedef {import("./api.js").Study} Study
 * @typedef {import("./api.js").Job} Job
 * @typedef {import("./api.js").Residual} Residual
 */

const chart = new Chart("study-chart");
const against = find("against", HTMLSelectElement);
/** @type {Record<string, string>} */
const TITLES = { solvers: "Solver race", sweep: "Sweep", refine: "Grid refinement" };

/**
 * @param {Job} job
 * @param {string} label
 */
function row(job, label) {
  const { summary } = job;
  const error = Object.values(summary?.fields ?? {})[0]?.error?.max;
  const numbers = [summary?.unknowns, summary?.iterations, summary?.seconds, error];
  return make("tr", {},
    make("td", {}, make("a", { href: `#job=${job.id}` }, label)),
    make("td", {}, make("span", { className: `badge ${job.status}` }, summary?.reason ?? job.status)),
    ...numbers.map((number) => make("td", {}, short(number, 3))));
}

/**
 * @param {Study} study
 * @param {import("./api.js").Solver[]} solvers what each job asked for
 * @param {Residual[][]} histories
 */
function describe(study, solvers, histories) {
  const omegas = study.kind === "sweep" && new Set(solvers.map((solver) => solver.omega)).size === solvers.length;
  const labels = study.jobs.map((_, i) => {
    if (study.kind === "solvers") return methodsOf({ method: "auto", ...solvers[i] });
    return omegas ? `ω = ${solvers[i].omega}` : `${study.kind === "refine" ? "level" : "value"} ${i + 1}`;
  });
  const solved = study.jobs.flatMap((job, i) => (job.summary && job.status === "succeeded" ? [{ i, ...job.summary }] : []));
  const cost = omegas ? "iterations" : "seconds";
  const best = [...solved].sort((a, b) => a[cost] - b[cost])[0];
  part("study-title").textContent = `${TITLES[study.kind]}: ${study.jobs[0].name ?? study.jobs[0].equation}`;
  showStatus(part("study-status"), study.status);
  part("cancel-study").hidden = hasEnded(study);
  part("study-message").textContent = study.refinement?.message
    ?? (best && hasEnded(study) && study.kind !== "refine" ? `Best: ${labels[best.i]}, with ${short(best[cost], 2)} ${cost}.` : "");
  part("study-jobs").replaceChildren(...study.jobs.map((job, i) => row(job, labels[i])));
  part("against-row").hidden = study.kind !== "solvers";
  part("study-chart").hidden = study.kind !== "solvers" && !(omegas && best);
  if (study.kind === "solvers") {
    const x = against.value === "seconds" ? "seconds" : "iteration";
    chart.show(x, histories.map((history, i) => ({ label: labels[i], x: [0, ...history.map((entry) => entry[x])], y: [1, ...history.map((entry) => entry.residual)] })), { log: true });
  } else if (omegas && best) {
    chart.show("omega", [{ label: "iterations", x: solved.map(({ i }) => solvers[i].omega ?? 0), y: solved.map((run) => run.iterations) }], { log: true });
  }
}

/**
 * Shows a study until it ends or the signal says to stop.
 * @param {Study} first
 * @param {AbortSignal} signal
 */
export async function followStudy(first, signal) {
  /** @type {import("./api.js").Problem[]} */
  const problems = await Promise.all(first.jobs.map((job) => call(`/jobs/${job.id}/problem`)));
  const solvers = problems.map((problem) => problem.solver ?? {});
  part("cancel-study").onclick = () => call(`/studies/${first.id}/cancel`, "").catch(notify);
  for (let study = first; ; study = await insist(`/studies/${first.id}?wait=0.4`, signal)) {
    /** @type {{residuals: Residual[]}[]} */
    const replies = study.kind === "solvers" ? await Promise.all(study.jobs.map((job) => insist(`/jobs/${job.id}/residuals`, signal))) : [];
    if (signal.aborted) return;
    const histories = replies.map((reply) => reply.residuals.filter((entry) => entry.level === "linear"));
    showPanel("study");
    against.onchange = () => describe(study, solvers, histories);
    describe(study, solvers, histories);
    if (hasEnded(study)) return;
  }
}
