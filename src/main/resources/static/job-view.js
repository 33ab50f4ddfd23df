// One job, followed by its events.
import { call, hasEnded, link, methodsOf, Refusal } from "./api.js";
import { Chart } from "./chart.js";
import { find, make, notify, part, short, showPanel, showStatus } from "./dom.js";
import { hideSolution, showSolution } from "./solution.js";

/**
 * @typedef {import("./api.js").Job} Job
 * @typedef {import("./api.js").Residual} Residual
 */

const chart = new Chart("residuals");
const progress = find("progress", HTMLProgressElement);

/** @param {Job} job */
function describe(job) {
  const { summary } = job;
  part("job-title").textContent = job.name ?? job.equation;
  showStatus(part("job-status"), job.status);
  part("cancel").hidden = progress.hidden = hasEnded(job);
  progress.value = job.progress.fraction;
  part("job-message").textContent = summary?.message ?? "";
  part("warnings").replaceChildren(...(summary?.warnings ?? []).map((warning) => make("li", {}, warning)));
  const errors = Object.values(summary?.fields ?? {}).flatMap((field) => (field.error ? [field.error.max] : []));
  const facts = summary && {
    Method: methodsOf(summary),
    Unknowns: summary.unknowns,
    Iterations: summary.iterations,
    "Outer iterations": summary.nonlinearIterations,
    Steps: summary.steps,
    Seconds: Number(summary.seconds.toPrecision(2)),
    "Largest error": Math.max(0, ...errors),
  };
  part("facts").replaceChildren(...Object.entries(facts ?? {}).filter(([, value]) => value).map(([name, value]) =>
    make("div", {}, make("dt", {}, name), make("dd", {}, typeof value === "number" ? short(value, 3) : value))));
}

/**
 * Outer iterations are placed at the inner iteration that they followed.
 * @param {Residual[]} residuals
 */
function plot(residuals) {
  const nested = residuals.some((entry) => entry.level === "linear");
  /** @type {Map<string, Map<number, number>>} */
  const levels = new Map();
  let inner = 0;
  for (const entry of residuals) {
    if (entry.level === "linear" || !nested) inner = entry.iteration;
    levels.set(entry.level, (levels.get(entry.level) ?? new Map()).set(inner, entry.residual));
  }
  part("history").hidden = residuals.length < 2;
  const curves = [...levels].map(([label, points]) => ({ label, x: [...points.keys()], y: [...points.values()] }));
  if (residuals.length >= 2) chart.show("iteration", curves, { log: true });
}

/**
 * Shows a job until the signal says to stop.
 * @param {Job} job
 * @param {import("./api.js").Problem} problem
 * @param {AbortSignal} signal
 * @param {() => void} changed called when the job's status changes
 */
export function followJob(job, problem, signal, changed) {
  const path = `/jobs/${job.id}`;
  /** @type {Residual[]} */
  let residuals = [];
  let frame = 0;
  const refresh = () => showSolution(job.id, Boolean(problem.time?.gauges?.length))
    .catch((error) => error instanceof Refusal || notify(error));
  hideSolution();
  plot(residuals);
  describe(job);
  showPanel("job");
  part("cancel").onclick = () => call(`${path}/cancel`, "").catch(notify);

  let following = true;
  /** @param {Job} ended */
  const finish = (ended) => {
    stop();
    describe(ended);
    changed();
    void refresh();
  };
  const listen = () => {
    const source = new EventSource(link(`${path}/events`));
    source.addEventListener("status", (event) => {
      residuals = [];
      describe(JSON.parse(event.data));
      changed();
    });
    source.addEventListener("residual", (event) => {
      residuals.push(JSON.parse(event.data));
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => plot(residuals));
    });
    source.addEventListener("done", (event) => finish(JSON.parse(event.data)));
    return source;
  };
  let events = listen();
  const poll = setInterval(async () => {
    /** @type {Job | undefined} */
    const now = await call(path).catch(() => undefined);
    if (!now || !following) return;
    // A browser gives up a stream that was refused, as by a proxy or a busy service.
    if (events.readyState === EventSource.CLOSED) {
      if (hasEnded(now)) return finish(now);
      events = listen();
    }
    describe(now);
    if (problem.time) void refresh();
  }, 700);
  const stop = () => {
    following = false;
    events.close();
    clearInterval(poll);
  };
  signal.addEventListener("abort", () => {
    stop();
    cancelAnimationFrame(frame);
    hideSolution();
  });
}
