// One job, followed by its events.
import { call, hasEnded, link, methodsOf, Refusal } from "./api.js";
import { Chart } from "./chart.js";
import { find, make, notify, part, short, showPanel, showStatus } from "./dom.js";
import { hideGauges, showGauges } from "./gauges.js";
import { hideSolution, showPreview, showSolution } from "./solution.js";
import { showTrust } from "./trust.js";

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
  showTrust(summary);
  const errors = Object.values(summary?.fields ?? {}).flatMap((field) => (field.error ? [field.error.max] : []));
  const facts = summary && {
    Method: methodsOf(summary),
    Points: summary.points?.join(" × ") ?? "",
    Unknowns: summary.unknowns,
    Iterations: summary.iterations,
    "Outer iterations": summary.nonlinearIterations,
    Steps: summary.steps,
    Seconds: Number(summary.seconds.toPrecision(2)),
    "Error against exact": Math.max(0, ...errors),
    "Run-up": summary.runUp ?? 0,
    "Resumed at": summary.resumedAt ?? 0,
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
 * @param {boolean} rerun whether it differs only by a slider from the last, whose picture then stays until it has its own
 */
export function followJob(job, problem, signal, changed, rerun) {
  const path = `/jobs/${job.id}`;
  /** @type {Residual[]} */
  let residuals = [];
  let frame = 0;
  const gauges = Boolean(problem.time?.gauges?.length);
  /** @param {unknown} error what is not there yet is no fault */
  const unlessEarly = (error) => error instanceof Refusal || notify(error);
  hideSolution(rerun);
  if (!rerun || !gauges) hideGauges();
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
    showSolution(ended, gauges).catch((error) => signal.aborted || (hideSolution(), unlessEarly(error)));
    if (gauges) showGauges(path, signal).catch(unlessEarly);
  };
  const watch = async () => {
    for (let turn = 1; following; turn++) {
      /** @type {import("./api.js").Result | void} */
      const preview = await call(`${path}/preview`).catch((error) => void unlessEarly(error));
      if (preview && following) showPreview(preview);
      if (preview && gauges && turn % 8 === 0) await showGauges(path, signal).catch(unlessEarly);
      await new Promise((resolve) => setTimeout(resolve, 150));
    }
  };
  if (problem.time && !hasEnded(job)) void watch();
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
    source.addEventListener("level", (event) => {
      const { nodes, estimate } = JSON.parse(event.data);
      notify(`On ${short(nodes)} nodes the error is ${estimate === undefined ? "not known yet" : `about ${short(estimate, 2)} of the range`}`);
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
  }, 700);
  const stop = () => {
    following = false;
    events.close();
    clearInterval(poll);
  };
  signal.addEventListener("abort", () => {
    stop();
    cancelAnimationFrame(frame);
    hideSolution(true);
  });
}
