// Evaluating a plant's ledger with some inputs changed.

/** @import { Bounds, GraphNode, ModelData, Residual, Step } from "./types.js" */
import { findRoot, OPERATIONS } from "./operations.js";

/** The cases are the lowest, the mean and the highest of each item's cost sources. */
const CASES = [0, 1, 2];
const MEAN_CASE = 1;

/** @typedef {{ min: number, mean: number, max: number }} Span */

/** An operation that fills the value at `at` from the values at `slots`. */
class Calculation {
  /**
   * @param {Step} step
   * @param {number} at
   */
  constructor([name, slots, residual], at) {
    this.at = at;
    this.slots = slots;
    this.operation = residual === undefined ? OPERATIONS[name] : rootSearch(residual);
    // One array serves every call, since making a new one would take most of the time.
    this.args = slots.map(() => NaN);
  }

  /** @param {Float64Array} values */
  run(values) {
    const { slots, args } = this;
    for (let position = 0; position < slots.length; position++) args[position] = values[slots[position]];
    values[this.at] = this.operation(args);
  }

  /** @param {Uint8Array} marks */
  usesAny(marks) {
    for (let position = 0; position < this.slots.length; position++) {
      if (marks[this.slots[position]]) return true;
    }
    return false;
  }
}

/** @param {GraphNode[]} nodes */
function calculationsOf(nodes) {
  return nodes.flatMap((node, at) => (Array.isArray(node) ? [new Calculation(node, at)] : []));
}

/**
 * Return the values of the constants in one case.
 * @param {GraphNode[]} nodes
 * @param {number} which
 */
function constantsOf(nodes, which) {
  return Float64Array.from(nodes, (node) =>
    Array.isArray(node) ? NaN : Number(typeof node === "object" ? node.cases[which] : node),
  );
}

/**
 * Return the operation that finds the root of a residual. Its first argument is the start value.
 * @param {Residual} residual
 * @returns {(args: number[]) => number}
 */
function rootSearch({ nodes, result }) {
  const [values, calculations] = [constantsOf(nodes, MEAN_CASE), calculationsOf(nodes)];
  const residualAt = (/** @type {number} */ unknown) => {
    values[0] = unknown;
    for (const calculation of calculations) calculation.run(values);
    return values[result];
  };
  return (args) => {
    values.set(args);
    return findRoot(residualAt, args[0]);
  };
}

/**
 * @param {Bounds} bounds
 * @param {number} value
 */
function isWithin(bounds, value) {
  const [low, high] = [Number(bounds.low), Number(bounds.high)];
  const isAbove = bounds.lowIncluded ? value >= low : value > low;
  const isBelow = bounds.highIncluded ? value <= high : value < high;
  return Number.isFinite(value) && isAbove && isBelow && (!bounds.whole || Number.isInteger(value));
}

export class Model {
  /** @param {ModelData} data */
  constructor(data) {
    this.data = data;
    this.lines = new Map(Object.entries(data.lines));
    this.calculations = calculationsOf(data.nodes);
    /** Marks the nodes that differ between the cases. The others are calculated for the mean case only. */
    this.byCase = Uint8Array.from(data.nodes, (node) => Number(typeof node === "object" && !Array.isArray(node)));
    for (const calculation of this.calculations) this.byCase[calculation.at] = Number(calculation.usesAny(this.byCase));
    this.current = CASES.map((which) => constantsOf(data.nodes, which));
    for (const calculation of this.calculations) this.calculate(calculation);
    this.original = this.current.map((values) => values.slice());
    /** @type {string[]} The reasons for which `cestea run` would refuse the current inputs. */
    this.errors = [];
    /** @type {string[]} */
    this.warnings = this.failing(false);
  }

  /**
   * Give an input a new value, and recompute the nodes that depend on it.
   * @param {string} path
   * @param {number} value
   */
  set(path, value) {
    const [input, isReached] = [this.line(path).node, new Uint8Array(this.byCase.length)];
    for (const values of this.current) values[input] = value;
    isReached[input] = 1;
    for (const calculation of this.calculations) {
      if (!calculation.usesAny(isReached)) continue;
      this.calculate(calculation);
      isReached[calculation.at] = 1;
    }
    this.errors = this.findErrors();
    this.warnings = this.errors.length > 0 ? [] : this.failing(false);
  }

  /** @param {Calculation} calculation */
  calculate(calculation) {
    const { at } = calculation;
    const mean = this.current[MEAN_CASE];
    calculation.run(mean);
    for (const values of this.current) {
      if (values === mean) continue;
      if (this.byCase[at]) calculation.run(values);
      else values[at] = mean[at];
    }
  }

  /** @param {string} name */
  line(name) {
    const line = this.lines.get(name);
    if (line === undefined) throw new Error(`the model has no line ${name}`);
    return line;
  }

  /**
   * Return a node's range over the cases. While an input is refused, the current range is NaN.
   * @param {number} node
   * @param {"current" | "original"} state
   * @returns {Span}
   */
  span(node, state = "current") {
    if (state === "current" && this.errors.length > 0) return { min: NaN, mean: NaN, max: NaN };
    const cases = this[state].map((values) => (Number.isFinite(values[node]) ? values[node] : NaN));
    return { min: Math.min(...cases), mean: cases[MEAN_CASE], max: Math.max(...cases) };
  }

  /** Return the first kind of error that occurs, since the later kinds follow from it. */
  findErrors() {
    const outOfBounds = this.data.bounded
      .filter(([name, at]) => !this.holds(this.line(name).node, (value) => isWithin(this.data.bounds[at], value)))
      .map(([name, at]) => `${name}: this must be ${this.data.bounds[at].rule}`);
    if (outOfBounds.length > 0) return outOfBounds.slice(0, 1);
    const failed = this.failing(true);
    if (failed.length > 0) return failed;
    for (const [name, line] of this.lines) {
      if (!line.optional && !this.holds(line.node, Number.isFinite)) return [`${name}: the result is NaN or infinite`];
    }
    return [];
  }

  /**
   * Return the messages of the errors, or of the warnings, whose checks fail.
   * @param {boolean} errors
   */
  failing(errors) {
    const failed = this.data.checks.filter(
      ([node, isError]) => isError === errors && !this.holds(node, (v) => v !== 0),
    );
    return [...new Set(failed.map((check) => check[2]))];
  }

  /**
   * @param {number} node
   * @param {(value: number) => boolean} condition
   */
  holds(node, condition) {
    return this.current.every((values) => condition(values[node]));
  }
}
