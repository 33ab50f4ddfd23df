// Shows the plan's MathML. It is rebuilt from a few known elements and from text, so nothing in it can be markup of another kind.

const MATHML = "http://www.w3.org/1998/Math/MathML";
const ELEMENTS = new Set(["math", "mtable", "mtr", "mtd", "mrow", "mi", "mn", "mo", "mfrac", "msub", "msup", "msqrt"]);

/**
 * @param {Node} node
 * @returns {Node | string}
 */
function rebuild(node) {
  if (!(node instanceof Element && ELEMENTS.has(node.localName))) return node.textContent ?? "";
  const element = document.createElementNS(MATHML, node.localName);
  if (node.localName === "math") element.setAttribute("display", "block");
  if (node.localName === "mtable") element.setAttribute("displaystyle", "true");
  // Some fonts stretch a bracket far beyond a plain line.
  if (node.localName === "mo" && !node.parentElement?.querySelector("mfrac")) element.setAttribute("stretchy", "false");
  if (node.localName === "mo" && node.textContent?.startsWith("∇")) element.setAttribute("lspace", "0");
  element.append(...[...node.childNodes].map(rebuild));
  return element;
}

/**
 * @param {HTMLElement} box
 * @param {string} mathml
 */
export function typeset(box, mathml) {
  box.replaceChildren(rebuild(new DOMParser().parseFromString(mathml, "application/xml").documentElement));
}
