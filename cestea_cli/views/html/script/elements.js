// Building the panel's elements. All text goes in as text, never as markup.

/** @import { Scale } from "./types.js" */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 * @returns {Kind}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no element ${id}`);
  return found;
}

/** @type {Map<number, Intl.NumberFormat>} A format is slow to create, so each is kept. */
const fixedFormats = new Map();
const sixDigits = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 6, signDisplay: "negative" });

/**
 * @param {number} value
 * @param {Scale} scale
 */
export function scaled(value, { divisor, decimals }) {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const format = fixedFormats.get(decimals) ?? new Intl.NumberFormat("en-US", { ...digits, signDisplay: "negative" });
  fixedFormats.set(decimals, format);
  return Number.isFinite(value) ? format.format(value / divisor) : "n/a";
}

/**
 * @param {number} value
 * @param {string} unit
 */
export function withUnit(value, unit) {
  return Number.isFinite(value) ? `${sixDigits.format(value)} ${unit}`.trim() : "n/a";
}

/**
 * Return the fraction of a chart's width at which a value lies. The chart includes zero and all the `values`.
 * @param {number[]} values
 */
export function axisFor(values) {
  const known = [0, ...values.filter(Number.isFinite)];
  const [low, high] = [Math.min(...known), Math.max(...known)];
  return (/** @type {number} */ value) => (value - low) / (high - low || 1);
}

/**
 * Stretch a bar between two fractions of its track, or hide it if one of them is NaN.
 * @param {HTMLElement} bar
 * @param {number} start
 * @param {number} end
 */
export function placeBar(bar, start, end) {
  bar.hidden = Number.isNaN(start + end);
  bar.style.left = `${100 * Math.min(start, end)}%`;
  bar.style.width = `${100 * Math.abs(end - start)}%`;
  bar.classList.toggle("fall", end < start);
}
