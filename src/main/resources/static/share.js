// A problem's text within a link. It stays in the fragment, which a browser sends to no server.

const MOST_BYTES = 4e6;

/** @param {string} text */
export async function linkTo(text) {
  const packed = await new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("deflate-raw"))).arrayBuffer();
  const code = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `${location.origin}${location.pathname}#shared=${code.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** @param {string} code */
export async function sharedText(code) {
  let length = 0;
  /** @type {TransformStream<Uint8Array, Uint8Array>} */
  const bounded = new TransformStream({
    transform: (chunk, out) => ((length += chunk.length) > MOST_BYTES ? out.error(new RangeError()) : out.enqueue(chunk)),
  });
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
    return await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate-raw")).pipeThrough(bounded)).text();
  } catch {
    throw new Error("This link is cut short or damaged. Ask for it again.");
  }
}
