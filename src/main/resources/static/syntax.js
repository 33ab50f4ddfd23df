// What the editor knows of a problem's text: its tokens, and the keys, words and names that may be typed at a place.
import { StreamLanguage } from "@codemirror/language";
import { pathAt } from "./json-text.js";

/**
 * @typedef {import("@codemirror/autocomplete").Completion} Completion
 * @typedef {{$ref?: string, oneOf?: Schema[], anyOf?: Schema[], properties?: Record<string, Schema>, items?: Schema,
 *   additionalProperties?: Schema | boolean, enum?: string[], description?: string}} Schema
 */

const FUNCTIONS = `abs acos asin atan atan2 ceil cos cosh erf erfc exp floor hypot if ln log log10 max min mod pow random sign sin sinh
  sqrt tan tanh div dn dot dt dx dy dz grad lap`.split(/\s+/);
/** @type {Promise<Record<string, Schema>> | undefined} */
let schemas;

/** JSON with comments, as the service reads it. */
export const language = StreamLanguage.define({
  token(stream) {
    if (stream.match(/^"(?:[^"\\]|\\.)*"?/)) return stream.match(/^\s*:/, false) ? "propertyName" : "string";
    if (stream.match(/^-?\d[\d.eE+-]*/)) return "number";
    if (stream.match(/^(true|false|null)\b/)) return "bool";
    if (stream.match(/^\/\/.*/)) return "comment";
    stream.next();
    return null;
  },
  languageData: { closeBrackets: { brackets: ["(", "[", "{", '"'] } },
});

/**
 * The forms that the value at a path may take, by the service's own description of a problem.
 * @param {(string | number)[]} path
 */
async function formsAt(path) {
  const all = await (schemas ??= fetch("v3/api-docs").then((reply) => reply.json()).then((api) => api.components.schemas));
  /** @type {(schema: Schema | boolean | undefined) => Schema[]} */
  const forms = (schema) => typeof schema !== "object" ? []
    : schema.$ref ? forms(all[schema.$ref.split("/").pop() ?? ""]) : (schema.oneOf ?? schema.anyOf)?.flatMap(forms) ?? [schema];
  return path.reduce((outer, key) => outer.flatMap((form) =>
    forms(typeof key === "number" ? form.items : form.properties?.[key] ?? form.additionalProperties)), forms(all.Problem));
}

/**
 * @param {string} text
 * @returns {Completion[]}
 */
function namesIn(text) {
  let parameters = {};
  try {
    parameters = JSON.parse(text).parameters ?? {};
  } catch {
    // A problem that is being typed need not parse.
  }
  return [...FUNCTIONS.map((label) => ({ label, type: "function" })), ...["pi", "normal", ...Object.keys(parameters)].map((label) => ({ label, type: "variable" }))];
}

/** @type {import("@codemirror/autocomplete").CompletionSource} */
export async function complete(context) {
  const text = context.state.doc.toString();
  const { path, inString, isKey } = pathAt(text, context.pos);
  const forms = await formsAt(path);
  const words = isKey ? [] : forms.flatMap((form) => form.enum ?? []);
  const typed = context.matchBefore(words.length ? /[\w-]*/ : /\w*/);
  if (!typed || (!inString && !isKey) || (!typed.text && !context.explicit && !(inString && (isKey || words.length)))) return null;
  if (!isKey && !words.length) return path.at(-1) === "name" ? null : { from: typed.from, options: namesIn(text) };
  const keys = isKey ? forms.flatMap((form) => Object.entries(form.properties ?? {})) : [];
  const options = [...new Map(keys)].map(([label, schema]) => ({ label, type: "property", info: schema.description, apply: inString ? label : `"${label}": ` }));
  return { from: typed.from, options: [...options, ...[...new Set(words)].map((label) => ({ label, type: "enum" }))] };
}
