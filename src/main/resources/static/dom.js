// Small helpers for the document. Text only ever goes in as text nodes.

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`The page has no ${type.name} "${id}"`);
  return element;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Partial<HTMLElementTagNameMap[K]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * A number in a few significant digits.
 * @param {number | null | undefined} value
 */
export function short(value, digits = 4) {
  if (value == null) return "–";
  if (Number.isInteger(value) && Math.abs(value) < 1e10) return (value + 0).toLocaleString("en", { useGrouping: Math.abs(value) >= 1e4 }).replaceAll(",", "\u202f");
  const rounded = Number(value.toPrecision(digits));
  return Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7 ? rounded.toExponential() : String(rounded);
}

/**
 * @param {HTMLElement} badge
 * @param {string} status
 */
export function showStatus(badge, status) {
  badge.textContent = status;
  badge.className = `badge ${status}`;
  return badge;
}

/**
 * Shows one of the panels of the output column.
 * @param {"welcome" | "job" | "study"} shown
 */
export function showPanel(shown) {
  for (const panel of ["welcome", "job", "study"]) part(panel).hidden = panel !== shown;
}

/** @param {unknown} error */
export function notify(error) {
  part("notice").textContent = error instanceof Error ? error.message : String(error);
}
