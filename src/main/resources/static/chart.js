// Line charts that follow their box's width and the theme.
import uPlot from "uplot";
import { part, short } from "./dom.js";

/** @typedef {{label: string, x: number[], y: (number | null)[]}} Curve */

const COLOURS = ["#2a8cae", "#d9782d", "#3f9e62", "#c2569b", "#8572d1", "#b39b1f", "#d1504b", "#7f8c99"];

export class Chart {
  /** @type {uPlot | undefined} */
  #plot;
  #layout = "";
  #box;
  #height;

  /** @param {string} id */
  constructor(id, height = 280) {
    this.#height = height;
    this.#box = part(id);
    new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#box);
    document.addEventListener("themechange", () => this.#plot?.redraw(false, true));
  }

  #size() {
    return { width: Math.max(200, this.#box.clientWidth), height: this.#height };
  }

  /**
   * @param {string} xLabel
   * @param {Curve[]} curves
   * @param {{log?: boolean, range?: [number, number]}} scale
   */
  show(xLabel, curves, scale) {
    // A log scale has no place for an exact zero, so that is drawn at the level of rounding.
    const data = uPlot.join(curves.map((curve) => [curve.x, curve.y.map((y) => (scale.log && y !== null ? Math.max(y, 1e-17) : y))]));
    const layout = JSON.stringify([xLabel, curves.map((curve) => curve.label), scale]);
    if (this.#plot && layout === this.#layout) return this.#plot.setData(data);
    this.#layout = layout;
    this.#plot?.destroy();
    const faint = { stroke: "#8883", width: 1 };
    const axis = { stroke: () => getComputedStyle(part("notice")).color, grid: faint, ticks: faint };
    /** @type {(plot: uPlot, values: number[]) => string[]} */
    const values = (_, ticks) => ticks.map((tick) => (tick === null ? "" : short(tick, 6)));
    /** @type {(plot: uPlot, value: number | null) => string} */
    const value = (_, number) => short(number);
    const { range } = scale;
    this.#plot = new uPlot({
      ...this.#size(),
      pxAlign: false,
      scales: { x: { time: false }, y: scale.log ? { distr: 3 } : range ? { range: () => uPlot.rangeNum(...range, 0.05, true) } : {} },
      axes: [{ ...axis, values, label: xLabel, size: 32, labelSize: 20 }, { ...axis, values, size: 64, ...(scale.log && { splits: decades, filter: (_, ticks) => ticks }) }],
      series: [{ label: xLabel, value }, ...curves.map((curve, i) => ({ label: curve.label, value, stroke: COLOURS[i % COLOURS.length], width: 2 }))],
    }, data, this.#box);
  }
}

/**
 * At most eight powers of ten within a range.
 * @type {(plot: uPlot, axis: number, low: number, high: number) => number[]}
 */
function decades(_plot, _axis, low, high) {
  const [first, last] = [Math.ceil(Math.log10(low) - 1e-9), Math.floor(Math.log10(high) + 1e-9)];
  const step = Math.ceil((last - first + 1) / 8);
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => Number(`1e${last - i * step}`)).reverse();
}
