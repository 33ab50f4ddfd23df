// The gallery of examples and the list of jobs.
import { call } from "./api.js";
import { make, notify, part, showStatus } from "./dom.js";

/** @type {Record<string, string>} */
const TOPICS = { steady: "Steady", solvers: "Solvers", nonlinear: "Nonlinear", transport: "Transport and elements", time: "In time", waves: "Waves" };

/** @param {import("./api.js").Example[]} examples */
export function showGallery(examples) {
  part("gallery").replaceChildren(...examples.flatMap((example, i) => [
    ...(example.topic === examples[i - 1]?.topic ? [] : [make("h3", {}, TOPICS[example.topic] ?? example.topic)]),
    make("a", { href: `#example=${example.id}`, title: example.description }, make("span", {}, example.title)),
  ]));
}

/** Lists the newest jobs or, after a cursor, adds older ones. */
export async function listJobs(cursor = "") {
  /** @type {{items: import("./api.js").Job[], next: string | null}} */
  const page = await call(`/jobs?limit=12${cursor && `&cursor=${cursor}`}`);
  if (!cursor) part("jobs").replaceChildren(...(page.items.length ? [] : [make("li", { className: "muted" }, "None yet")]));
  part("jobs").append(...page.items.map((job) =>
    make("li", {}, make("a", { href: `#job=${job.id}` }, make("span", {}, job.name ?? job.equation), showStatus(make("span", {}), job.status)))));
  part("older").hidden = !page.next;
  part("older").onclick = () => listJobs(page.next ?? "").catch(notify);
  markCurrent();
}

export function markCurrent() {
  for (const anchor of document.querySelectorAll("nav a")) anchor.ariaCurrent = String(anchor.getAttribute("href") === location.hash);
}
