// The gallery of examples and the list of jobs.
import { call, hasEnded } from "./api.js";
import { make, notify, part, showStatus } from "./dom.js";

/** @typedef {import("./api.js").Job} Job */

/** @type {Record<string, string>} */
const TOPICS = { time: "In time", waves: "Waves and shocks", steady: "Steady", accuracy: "Accuracy and modes", nonlinear: "Nonlinear",
  transport: "Transport and elements", solvers: "Solvers" };
/** @type {Job[]} */
let listed = [];

/** @param {import("./api.js").Example[]} examples */
export function showGallery(examples) {
  part("examples").replaceChildren(...Object.entries(TOPICS).flatMap(([topic, title]) => [make("h3", {}, title),
    ...examples.filter((example) => example.topic === topic).map((example) => make("a", { href: `#example=${example.id}`, title: example.description },
      make("img", { src: `gallery/${example.id}.png`, alt: "", loading: "lazy" }), example.title))]));
}

/** @param {Job[]} jobs one job, or those of a study */
function entry(jobs) {
  const [job] = jobs;
  const study = job.links.study?.split("/").pop();
  const status = !study ? job.status : jobs.every(hasEnded) ? "study" : "running";
  const title = job.name ?? job.equation;
  return make("li", {}, make("a", { href: study ? `#study=${study}` : `#job=${job.id}`, title }, make("span", {}, title), showStatus(make("span", {}), status)));
}

/** Lists the newest jobs or, after a cursor, adds older ones. */
export async function listJobs(cursor = "") {
  /** @type {{items: Job[], next: string | null}} */
  const page = await call(`/jobs?limit=30${cursor && `&cursor=${cursor}`}`);
  listed = [...(cursor ? listed : []), ...page.items];
  /** @type {Map<string, Job[]>} */
  const entries = new Map();
  for (const job of listed) entries.set(job.links.study ?? job.id, [...(entries.get(job.links.study ?? job.id) ?? []), job]);
  part("jobs").replaceChildren(...(entries.size ? [...entries.values()].map(entry) : [make("li", { className: "muted" }, "None yet")]));
  part("older").hidden = !page.next;
  part("older").onclick = () => listJobs(page.next ?? "").catch(notify);
  markCurrent();
}

export function markCurrent() {
  for (const anchor of document.querySelectorAll("nav a")) anchor.ariaCurrent = String(anchor.getAttribute("href") === location.hash);
}
