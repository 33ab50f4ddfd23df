// JSON as people read it: laid out compactly, and searched by pointer.

/**
 * @param {unknown} value
 * @returns {string}
 */
export function layOut(value, indent = "", taken = 0) {
  const list = Array.isArray(value);
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const [open, close] = list ? "[]" : "{}";
  const parts = Object.entries(value).map(([key, member]) => {
    const label = list ? "" : `${JSON.stringify(key)}: `;
    return label + layOut(member, `${indent}  `, label.length);
  });
  const flat = open + parts.join(", ") + close;
  const fits = indent !== "" && !flat.includes("\n") && indent.length + taken + flat.length <= 64;
  if (fits || (list && value.every((item) => typeof item === "number"))) return flat;
  return `${open}\n${parts.map((member) => `${indent}  ${member}`).join(",\n")}\n${indent}${close}`;
}

/** @typedef {(string | number | undefined)[]} Path the key or index at each depth; undefined while a key is awaited */

/**
 * The keys and plain values of a text, which need not be whole, each with the path to it.
 * @param {string} text
 * @param {Path} path kept up to date as the text is read
 */
function* words(text, path) {
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\\n]|\\.)*"?|\/\/.*|[{}[\],]|[^\s:{}[\],"]+/g)) {
    const top = path.length - 1;
    const last = path[top];
    if (token === "{" || token === "[") path.push(token === "[" ? 0 : undefined);
    else if (token === "}" || token === "]") path.pop();
    else if (token === ",") path[top] = typeof last === "number" ? last + 1 : undefined;
    else if (!token.startsWith("//")) {
      if (last === undefined) path[top] = token.slice(1, -1);
      yield { token, from: index, to: index + token.length, isKey: last === undefined };
    }
  }
}

/** @param {string | number | undefined} key */
export const escapeKey = (key) => String(key).replaceAll("~", "~0").replaceAll("/", "~1");

/**
 * Where a pointer leads in a text: to a plain value, else to its key, else to the nearest parent that is there.
 * @param {string} text
 * @param {string} pointer
 * @returns {[number, number] | undefined}
 */
export function locate(text, pointer) {
  /** @type {Map<string, [number, number]>} */
  const places = new Map();
  /** @type {Path} */
  const path = [];
  for (const { from, to } of words(text, path)) places.set(`/${path.map(escapeKey).join("/")}`, [from, to]);
  let wanted = pointer;
  while (wanted && !places.has(wanted)) wanted = wanted.slice(0, wanted.lastIndexOf("/"));
  return places.get(wanted);
}

/**
 * What is being typed at a position: the path to its value or, for a key, to its object.
 * @param {string} text
 * @param {number} position
 */
export function pathAt(text, position) {
  /** @type {Path} */
  const path = [];
  const last = [...words(text.slice(0, position), path)].at(-1);
  const within = last?.to === position;
  const isKey = within ? last.isKey : path.at(-1) === undefined;
  const inString = within && /^"(?:[^"\\]|\\.)*$/.test(last.token);
  return { path: path.slice(0, isKey ? -1 : undefined).map((key) => key ?? ""), inString, isKey };
}
