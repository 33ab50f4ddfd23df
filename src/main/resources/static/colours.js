// Colour maps: viridis for a field of one sign, and blue to red around zero for one of both.

const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
const DIVERGING = ["#123f78", "#2f72b0", "#74aad1", "#bcd8e8", "#f5f4f2", "#f7c9ae", "#e58a6c", "#c2453a", "#7d1322"];
/** A field is signed if it reaches this part of its size on both sides of zero. */
const SIGNED = 0.02;

/** @param {[number, number]} range */
export function colourMap([least, greatest]) {
  const size = Math.max(-least, greatest);
  const signed = Math.min(-least, greatest) > SIGNED * size;
  const [low, high] = signed ? [-size, size] : [least, greatest];
  const stops = signed ? DIVERGING : VIRIDIS;
  const channels = stops.map((colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)));
  /** @type {(value: number, pixels: Uint8ClampedArray, at: number) => void} */
  const paint = (value, pixels, at) => {
    const position = 8 * Math.min(1, Math.max(0, high > low ? (value - low) / (high - low) : 0.5));
    const below = Math.min(7, Math.floor(position));
    for (let c = 0; c < 3; c++) pixels[at + c] = channels[below][c] + (position - below) * (channels[below + 1][c] - channels[below][c]);
    pixels[at + 3] = 255;
  };
  return { low, high, signed, stops, paint };
}
