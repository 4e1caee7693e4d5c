// The results that follow the controls. Each builder returns the function that brings its elements up to date.

/** @import { Model } from "./evaluator.js" */
/** @import { PanelData, Scale, VariantData } from "./types.js" */
import { axisFor, element, placeBar, scaled } from "./elements.js";
import { explain } from "./explanation.js";

/** @typedef {VariantData & { evaluator: Model }} Variant */

/**
 * Return a button that shows a node's mean, and opens the formula of the line. Its data attributes hold the values
 * of the line, or of the node if a comparison ranks by it.
 * @param {Variant} variant
 * @param {string} line
 * @param {Scale} scale
 * @param {number} node
 */
function liveFigure(variant, line, scale, node = variant.evaluator.line(line).node) {
  const model = variant.evaluator;
  const button = element("button", { type: "button", "data-line": line });
  if (variant.ranked !== null) button.dataset.variant = variant.name;
  button.addEventListener("click", () => explain(model, [line]));
  const update = () => {
    const span = model.span(node);
    const { mean, min, max } = node === variant.ranked ? span : model.span(model.line(line).node);
    const text = (/** @type {number} */ value) => (Number.isNaN(value) ? "" : String(value));
    Object.assign(button.dataset, { value: text(mean), min: text(min), max: text(max) });
    button.textContent = model.errors.length > 0 ? "–" : scaled(span.mean, scale);
    return span;
  };
  return { button, update, original: model.span(node, "original") };
}

/**
 * @param {string[]} texts the first is left-aligned, and the others head numbers
 * @param {HTMLTableRowElement[]} rows
 */
function table(texts, rows) {
  const headers = texts.map((text, at) => element("th", { class: at ? "number" : "text", scope: "col" }, text));
  return element("table", {}, element("thead", {}, element("tr", {}, ...headers)), element("tbody", {}, ...rows));
}

/** @param {(Node | string)[]} children */
function numberCell(...children) {
  return element("td", { class: "number" }, ...children);
}

/**
 * @param {Variant} variant
 * @param {HTMLElement} parent
 */
export function keyFigures(variant, parent) {
  const rows = variant.figures.map(({ line, label, scale }, at) => {
    const figure = liveFigure(variant, line, scale);
    const [range, originalRange] = [element("small", { class: "faint" }), element("small")];
    const rangeText = (/** @type {{ min: number, max: number }} */ { min, max }) =>
      min < max ? `${scaled(min, scale)} to ${scaled(max, scale)}` : "";
    originalRange.textContent = rangeText(figure.original);
    const row = element(
      "tr",
      { class: at ? "" : "lead" },
      element(
        "td",
        { class: "text" },
        label === variant.figures[at - 1]?.label ? "" : label,
        element("small", { class: "faint" }, scale.unit),
      ),
      numberCell(figure.button, range),
      element("td", { class: "number faint" }, scaled(figure.original.mean, scale), originalRange),
    );
    return { row, update: () => range.replaceChildren(rangeText(figure.update())) };
  });
  parent.append(
    table(
      ["", "now", "originally"],
      rows.map(({ row }) => row),
    ),
  );
  return () => {
    for (const row of rows) row.update();
  };
}

/**
 * Draw the headline as a waterfall of its parts, with the original parts as thin bars below.
 * @param {Variant} variant
 * @param {HTMLElement} parent
 */
export function buildUp(variant, parent) {
  const { line: total, scale } = variant.figures[0];
  const [model, lines] = [variant.evaluator, [...variant.parts.map((part) => part.line), total]];
  const figures = lines.map((line, at) => liveFigure(variant, line, scale, variant.parts[at]?.node));
  const rest = element("span");
  /** @param {number[]} values the parts and then the total */
  const remainder = (values) => values.slice(0, -1).reduce((left, part) => left - part, values[values.length - 1]);
  const originals = figures.map((figure) => figure.original.mean);
  /** @param {number[]} values */
  const hasRest = (values) => Math.abs(remainder(values)) > 1e-9 * Math.max(...values.map(Math.abs));
  /** @param {number[]} values @returns {number[][]} the start and the end of each bar */
  const barsOf = (values) => {
    let level = 0;
    const steps = [...values.slice(0, -1), remainder(values)].map((part) => {
      level += part;
      return [level - part, level];
    });
    return [...steps, [0, values[values.length - 1]]];
  };
  /** @type {[string, HTMLElement][]} */
  const labelled = lines.map((line, at) => [model.line(line).label, figures[at].button]);
  labelled.splice(-1, 0, ["Other", rest]);
  const bars = labelled.map(() => [element("i"), element("i", { class: "original" })]);
  const rows = labelled.map(([label, value], at) =>
    element(
      "tr",
      { class: at === labelled.length - 1 ? "strong" : "" },
      element("td", { class: "text" }, label),
      numberCell(value),
      element("td", { class: "track" }, element("span", { class: "bar" }, ...bars[at])),
    ),
  );
  parent.append(table(["Build-up", scale.unit, ""], rows));
  return () => {
    const values = figures.map((figure) => figure.update().mean);
    rest.textContent = model.errors.length > 0 ? "–" : scaled(remainder(values), scale);
    rows[rows.length - 2].hidden = !hasRest(values) && !hasRest(originals);
    const states = [barsOf(values), barsOf(originals)];
    const position = axisFor(states.flat(2));
    states.forEach((ends, state) => {
      for (const [at, [start, end]] of ends.entries()) placeBar(bars[at][state], position(start), position(end));
    });
  };
}

/**
 * List the variants from the best to the worst. The returned function gives the best one's name and value.
 * @param {Variant[]} variants
 * @param {NonNullable<PanelData["ranking"]>} ranking
 * @param {HTMLElement} parent
 */
export function rankingTable(variants, { line, label, scale, higherIsBetter }, parent) {
  /** @param {number} value @param {number[]} values */
  const rankAmong = (value, values) =>
    1 + values.filter((other) => (higherIsBetter ? other > value : other < value)).length;
  const figures = variants.map((variant) => {
    const own = variant.evaluator.lines.has(line) ? line : variant.figures[0].line;
    return liveFigure(variant, own, scale, variant.ranked ?? undefined);
  });
  const originals = figures.map((figure) => figure.original.mean);
  const rows = variants.map((variant, at) => {
    const [rank, bar, originalBar] = [element("b"), element("i"), element("i", { class: "original" })];
    const before = Number.isNaN(originals[at]) ? "" : ` (no. ${rankAmong(originals[at], originals)})`;
    const row = element(
      "tr",
      { "data-variant": variant.name },
      element("td", { class: "text" }, rank, variant.name, element("span", { class: "bar" }, bar, originalBar)),
      numberCell(figures[at].button),
      element("td", { class: "number faint" }, scaled(originals[at], scale) + before),
    );
    return { row, rank, bar, originalBar };
  });
  const shown = table([`${label}, ${scale.unit}`, "now", "originally"], []);
  parent.append(shown);
  return () => {
    const values = figures.map((figure) => figure.update().mean);
    const ranks = values.map((value) => (Number.isNaN(value) ? values.length + 1 : rankAmong(value, values)));
    const position = axisFor([...values, ...originals]);
    rows.forEach(({ row, rank, bar, originalBar }, at) => {
      row.dataset.rank = Number.isNaN(values[at]) ? "" : String(ranks[at]);
      rank.textContent = row.dataset.rank && `${ranks[at]}. `;
      placeBar(bar, position(0), position(values[at]));
      placeBar(originalBar, position(0), position(originals[at]));
    });
    const order = [...ranks.keys()].sort((a, b) => ranks[a] - ranks[b]);
    shown.tBodies[0].append(...order.map((at) => rows[at].row));
    const best = order[0];
    return Number.isNaN(values[best])
      ? ""
      : `Best: ${variants[best].name}, ${scaled(values[best], scale)}\u00a0${scale.unit}`;
  };
}
