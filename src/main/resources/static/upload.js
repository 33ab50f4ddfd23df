// A file that is dropped or picked: it is uploaded, shown as it was read, and named in the problem as a parameter.
import { call, send } from "./api.js";
import { find, make, part, short } from "./dom.js";
import * as editor from "./editor.js";
import { drawPlane } from "./plane.js";

/**
 * @typedef {{id: string, kind: string, format: string, shape: number[], range?: number[], labels: string[], warnings: string[],
 *   extent: Record<string, {from: number, to: number}>, variables: Record<string, {shape: number[], missing: number}>}} Upload
 */

const picture = find("upload-picture", HTMLCanvasElement);
const picker = find("file", HTMLInputElement);

/** @param {Upload} upload */
function describe(upload) {
  const variables = Object.entries(upload.variables);
  const extent = Object.entries(upload.extent).map(([axis, { from, to }]) => `${axis} from ${short(from, 6)} to ${short(to, 6)}`);
  const facts = [`${upload.shape.join(" × ")} values`, ...extent, ...(upload.range ? [`values from ${short(upload.range[0])} to ${short(upload.range[1])}`] : []),
    ...(variables[0]?.[1].missing ? [`${variables[0][1].missing} missing`] : []), ...(variables.length > 1 ? [`variables ${variables.map(([name]) => name).join(", ")}`] : [])];
  return `Read as ${upload.format}: ${facts.join("; ")}.`;
}

/**
 * Puts the dataset into the problem, and says how.
 * @param {Upload} upload
 */
function insert(upload) {
  const problem = editor.parsed();
  const [first, ...others] = Object.keys(upload.variables);
  const reference = { dataset: upload.id, ...(others.length > 0 && { variable: first }) };
  if (typeof problem !== "object") return `Write it into the problem as ${JSON.stringify(reference)}.`;
  if (upload.kind === "matrix") {
    editor.load({ name: problem.name, equation: { type: "linear-system", matrix: reference, rhs: 1 } });
    return "It is now the problem's matrix.";
  }
  const parameters = problem.parameters ?? {};
  const name = Array.from({ length: 99 }, (_, i) => `data${i || ""}`).find((free) => !(free in parameters)) ?? "data";
  const curve = upload.variables[first].shape.length === 1 && "x" in upload.extent;
  // An array without coordinates is spread over the problem's grid.
  const spread = Object.keys(upload.extent).length > 0 ? [] : Object.entries(problem.grid ?? {}).filter(([axis, given]) => /^[xyz]$/.test(axis) && "from" in Object(given));
  const value = curve ? { table: reference } : { ...reference, ...Object.fromEntries(spread.map(([axis, { from, to }]) => [axis, { from, to }])) };
  editor.load({ ...problem, parameters: { ...parameters, [name]: value } });
  return curve ? `It is now the table ${name}, which formulas call as ${name}(t).` : `It is now the parameter ${name}, which any formula can name.`;
}

/** @param {File} file */
async function add(file) {
  part("upload").hidden = false;
  picture.hidden = true;
  part("upload-title").textContent = file.name;
  part("upload-message").textContent = "Uploading…";
  part("upload-notes").replaceChildren();
  try {
    /** @type {Upload} */
    const upload = await (await send("/datasets", { method: "POST", body: file })).json();
    part("upload-message").textContent = `${describe(upload)} ${insert(upload)}`;
    part("upload-notes").replaceChildren(...[...upload.labels, ...upload.warnings].map((note) => make("li", {}, note)));
    if (upload.kind === "matrix") return;
    /** @type {import("./api.js").Result} */
    const { axes: { x, y }, fields } = await call(`/datasets/${upload.id}/preview`);
    picture.hidden = !(x && y);
    if (x && y) drawPlane(picture, { names: ["x", "y"], x, y, values: Object.values(fields)[0] }, part("upload").clientWidth - 34, false);
  } catch (error) {
    part("upload-message").textContent = error instanceof Error ? error.message : String(error);
  } finally {
    part("upload").scrollIntoView({ block: "nearest" });
  }
}

export function acceptFiles() {
  part("pick").onclick = () => picker.click();
  part("close-upload").onclick = () => (part("upload").hidden = true);
  picker.onchange = () => picker.files?.[0] && add(picker.files[0]).then(() => (picker.value = ""));
  for (const kind of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(kind, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", kind === "dragover");
      if (kind === "drop" && event.dataTransfer.files[0]) void add(event.dataTransfer.files[0]);
    });
  }
}
