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
  const fits = indent !== "" && !flat.includes("\n") && indent.length + taken + flat.length <= 55;
  if (fits || (list && value.every((item) => typeof item === "number"))) return flat;
  return `${open}\n${parts.map((member) => `${indent}  ${member}`).join(",\n")}\n${indent}${close}`;
}

/**
 * Where a pointer leads in a text: to a plain value, else to its key, else to the nearest parent that is there.
 * @param {string} text
 * @param {string} pointer
 * @returns {[number, number] | undefined}
 */
export function locate(text, pointer) {
  /** @type {Map<string, [number, number]>} */
  const places = new Map();
  /** @type {(string | number | undefined)[]} the key or index at each depth; undefined while a key is awaited */
  const path = [];
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|\/\/.*|[{}[\],]|[^\s:{}[\],"]+/g)) {
    const top = path.length - 1;
    const last = path[top];
    if (token === "{" || token === "[") path.push(token === "[" ? 0 : undefined);
    else if (token === "}" || token === "]") path.pop();
    else if (token === ",") path[top] = typeof last === "number" ? last + 1 : undefined;
    else if (!token.startsWith("//")) {
      if (last === undefined) path[top] = token.slice(1, -1).replaceAll("~", "~0").replaceAll("/", "~1");
      const here = `/${path.join("/")}`;
      const start = last === undefined || typeof last === "number" ? index : (places.get(here)?.[0] ?? index);
      places.set(here, [start, index + token.length]);
    }
  }
  let wanted = pointer;
  while (wanted && !places.has(wanted)) wanted = wanted.slice(0, wanted.lastIndexOf("/"));
  return places.get(wanted);
}
