// The public API, which is all that the page uses.
import { part } from "./dom.js";

/**
 * @typedef {{pointer: string, message: string}} Fault
 * @typedef {{norm: string, dominant: string, integral?: number, inflow?: Record<string, number>}} Estimate
 * @typedef {{min: number, max: number, integral?: number, error?: {max: number}, inflow?: Record<string, number>,
 *   estimatedError?: number, estimate?: Estimate}} FieldSummary
 * @typedef {{reason: string, message: string, method: string, preconditioner?: string, nonlinearMethod?: string,
 *   scheme?: string, unknowns: number, iterations: number, nonlinearIterations: number, steps: number,
 *   seconds: number, omega?: number, fields: Record<string, FieldSummary>, warnings: string[], runUp?: number,
 *   eigenvalues?: number[], eigenvalueErrors?: number[], points?: number[], resumedAt?: number}} Summary
 * @typedef {{id: string, name?: string, status: string, equation: string, progress: {fraction: number},
 *   summary?: Summary, links: {study?: string}}} Job
 * @typedef {{iteration: number, residual: number, seconds: number, level: string}} Residual
 * @typedef {{id: string, kind: string, status: string, jobs: Job[], refinement?: {message: string}}} Study
 * @typedef {{method?: string, preconditioner?: string, omega?: number}} Solver
 * @typedef {{name?: string, solver?: Solver, time?: {gauges?: unknown[]}, grid?: object, modes?: object, accuracy?: object,
 *   parameters?: Record<string, unknown>}} Problem
 * @typedef {{method: string, preconditioner?: string, nonlinearMethod?: string, scheme?: string, why: string, nodes: number,
 *   memoryBytes: number, warnings: string[], understood: string, mathml: string, quick: boolean, methods: string[]}} Plan
 * @typedef {{axes: {x?: number[], y?: number[], z?: number[]}, time: number, times: number[],
 *   fields: Record<string, (number | null)[] & (number | null)[][]>}} Result
 * @typedef {{id: string, title: string, topic: string, description: string, problem: Problem}} Example
 */

export class Refusal extends Error {
  /**
   * @param {{detail: string, errors: Fault[]}} reply
   * @param {number} status
   */
  constructor(reply, status) {
    super(reply.detail);
    this.status = status;
    this.faults = reply.errors;
  }
}

export const key = () => sessionStorage.getItem("key");

/** @param {{status: string}} job a job or a study */
export const hasEnded = (job) => job.status !== "queued" && job.status !== "running";

/** @param {string} path */
export const address = (path) => new URL(`api/v1${path}`, document.baseURI);

/**
 * The address for a link or an EventSource, which cannot send the key in a header.
 * @param {string} path
 */
export function link(path) {
  const url = address(path);
  const token = key();
  if (token) url.searchParams.set("access_token", token);
  return url.href;
}

/**
 * @param {string} path
 * @param {RequestInit} request
 */
export async function send(path, request) {
  const reply = await fetch(address(path), { ...request, headers: key() ? { Authorization: `Bearer ${key()}` } : {} });
  part("sign-in").hidden = reply.status !== 401;
  if (!reply.ok) throw new Refusal(await reply.json().catch(() => ({ detail: `HTTP ${reply.status}`, errors: [] })), reply.status);
  return reply;
}

/**
 * A GET, or with a body a POST.
 * @template T
 * @param {string} path
 * @param {string} [body]
 * @returns {Promise<T>}
 */
export async function call(path, body) {
  return (await send(path, { method: body === undefined ? "GET" : "POST", body })).json();
}

/**
 * A GET that waits out a service that is away or busy, until the signal says to stop.
 * @template T
 * @param {string} path
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export async function insist(path, signal) {
  for (;;) {
    try {
      return await call(path);
    } catch (error) {
      if (signal.aborted || (error instanceof Refusal && error.status < 429)) throw error;
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
  }
}

/** @param {{method: string, preconditioner?: string, nonlinearMethod?: string, scheme?: string}} run a plan or a summary */
export function methodsOf(run) {
  const linear = run.method + (run.preconditioner ? ` + ${run.preconditioner}` : "");
  return [...new Set([run.scheme, run.nonlinearMethod, linear])].filter(Boolean).join(", ");
}
