// Validates every example against the Problem schema, and sees that the schema can say no.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import Ajv from "ajv/dist/2020.js";
import { parse } from "yaml";

const root = new URL("../../", import.meta.url);
const folder = new URL("src/main/resources/examples/", root);
const ajv = new Ajv({ strict: false, validateFormats: false });
ajv.addSchema(parse(readFileSync(new URL("openapi/openapi.yaml", root), "utf8")), "api");
const isProblem = ajv.compile({ $ref: "api#/components/schemas/Problem" });

const names = readdirSync(folder);
assert(names.length > 0, "there are no examples");
for (const name of names) {
  const { problem } = JSON.parse(readFileSync(new URL(name, folder), "utf8"));
  assert(isProblem(problem), `${name}: ${ajv.errorsText(isProblem.errors)}`);
  assert(!isProblem({ ...problem, solver: { method: "guesswork" } }), `${name} passes with an unknown method`);
}
console.log(`${names.length} examples match the schema.`);
