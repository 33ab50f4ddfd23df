// The studies that suit the problem in the editor.
import { methodsOf } from "./api.js";
import { make, part } from "./dom.js";

/**
 * @typedef {import("./api.js").Problem} Problem
 * @typedef {import("./api.js").Solver & {method: string}} Racer
 */

/** @type {Racer[]} */
const RACERS = [{ method: "jacobi" }, { method: "gauss-seidel" }, { method: "sor" }, { method: "adi" }, { method: "cg" },
  { method: "cg", preconditioner: "milu" }, { method: "gmres", preconditioner: "ilu" }, { method: "bicgstab" }, { method: "amg" },
  { method: "multigrid" }, { method: "lu" }, { method: "auto" }];
const OMEGAS = [1, 1.2, 1.4, 1.5, 1.6, 1.7, 1.75, 1.8, 1.85, 1.9, 1.93, 1.95, 1.97, 1.99];
const boxes = RACERS.map((_, i) => make("input", { type: "checkbox", checked: [2, 4, 5, 9].includes(i) }));
const labels = RACERS.map((solver, i) => make("label", {}, boxes[i], methodsOf(solver)));
part("racers").append(...labels);

/** @type {Record<string, (problem: Problem) => object>} what each button adds to the problem */
export const STUDIES = {
  race: () => ({ solvers: RACERS.filter((_, i) => boxes[i].checked && !labels[i].hidden) }),
  sweep: (problem) => {
    const method = ["ssor", "line-sor"].find((name) => name === problem.solver?.method) ?? "sor";
    const solver = { ...problem.solver, method, preconditioner: undefined };
    return { problem: { ...problem, solver }, sweep: { pointer: "/solver/omega", values: OMEGAS } };
  },
  refine: () => ({ refine: { levels: 3 } }),
};

/**
 * A race needs one linear solve. Over-relaxation is sure to converge only where conjugate gradients would.
 * @param {import("./api.js").Plan | undefined} plan
 * @param {Problem | undefined} problem
 */
export function offerStudies(plan, problem) {
  const methods = plan?.methods ?? [];
  labels.forEach((label, i) => (label.hidden = RACERS[i].method !== "auto" && !methods.includes(RACERS[i].method)));
  if (!boxes.some((box, i) => box.checked && !labels[i].hidden && RACERS[i].method !== "sor")) boxes[6].checked = boxes[11].checked = methods.length > 0;
  part("race").hidden = part("racers").hidden = methods.length === 0;
  part("sweep").hidden = !(methods.includes("sor") && methods.includes("cg"));
  part("refine").hidden = !problem?.grid || Boolean(problem.modes) || "tolerance" in Object(problem.accuracy);
  part("compare").hidden = !plan || !problem || (part("race").hidden && part("refine").hidden);
}
