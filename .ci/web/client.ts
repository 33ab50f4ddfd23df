// A client of the generated types. It is type-checked, not run.
import type { components, paths } from "./generated/api.js";

type Schemas = components["schemas"];
type Submission = paths["/api/v1/jobs"]["post"];

const duct: Submission["requestBody"]["content"]["application/json"] = {
  grid: { x: { from: -1, to: 1, points: 129 }, y: { from: -1, to: 1, points: 129 } },
  equation: { type: "poisson", source: "1+x*y" },
  boundary: { default: { type: "dirichlet", value: 0 }, xmin: [{ where: "y>0", type: "neumann" }, { type: "robin", transfer: 2 }] },
  solver: { method: "cg", preconditioner: "multigrid" },
};

// @ts-expect-error: the names of the methods are part of the types.
export const unknownMethod: Schemas["Solver"] = { method: "guesswork" };

export async function peak(service: string): Promise<number | undefined> {
  const reply = await fetch(`${service}/api/v1/jobs?wait=60`, { method: "POST", body: JSON.stringify(duct) });
  if (!reply.ok) {
    const refusal: Schemas["ErrorReply"] = await reply.json();
    throw new Error(refusal.errors.map((fault) => `${fault.pointer}: ${fault.message}`).join("\n"));
  }
  const job: Submission["responses"][200]["content"]["application/json"] = await reply.json();
  return job.status === "succeeded" ? job.summary?.fields["u"]?.max : undefined;
}
