// The ledger's operations on single numbers. Each follows the Python operation that names it.

/** Keeps 3.0000000000000004 trains at 3. */
const ROUNDING_SLACK = 1e-9;
const LOWEST = 1;
const MEAN = 2;

/** The search for a rate of return covers ln(1 + r) within plus and minus this. */
const WIDEST_LOG_RATE = 14;
/** Any small outflow in the last year gives a root below this rate, so such a root is ignored if there is another. */
const MEANINGLESS_RATE = -0.9;

/** @param {number[]} values */
function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

/**
 * Return the capital recovery factor.
 * @param {number[]} args the interest rate and the number of years
 */
function annuity([rate, years]) {
  const repaid = -Math.expm1(-years * Math.log1p(rate));
  return repaid === 0 ? 1 / years : rate / repaid;
}

/**
 * Return the value with the lowest key, the mean, or the value with the highest key, of the allowed cost sources.
 * @param {number[]} args the case, and then for each source whether it is allowed, its key and its value
 */
function pick([choice, ...columns]) {
  const allowed = [];
  for (let at = 0; at < columns.length; at += 3) {
    if (columns[at] !== 0) allowed.push({ key: columns[at + 1], value: columns[at + 2] });
  }
  if (choice === MEAN) return sum(allowed.map((source) => source.value)) / allowed.length;
  const sign = choice === LOWEST ? 1 : -1;
  let best = { key: sign * Infinity, value: NaN };
  for (const source of allowed) {
    if (sign * source.key < sign * best.key) best = source;
  }
  return best.value;
}

/**
 * Return the sign of the flows' present value, where `logRate` is ln(1 + r).
 * @param {number[]} flows
 * @param {number} logRate
 */
function presentValueSign(flows, logRate) {
  // At a negative rate the future value has the same sign, and does not overflow.
  const factor = Math.exp(-Math.abs(logRate));
  const step = (/** @type {number} */ total, /** @type {number} */ flow) => total * factor + flow;
  return Math.sign(logRate < 0 ? flows.reduce(step, 0) : flows.reduceRight(step, 0));
}

/**
 * Return every ln(1 + r) at which the present value changes its sign, in rising order.
 *
 * Weighting the flow of year t by (a − t), where year a lies at a change of sign, removes that change.
 * By Rolle's theorem the roots of the weighted flows separate the roots of the flows, so bisection finds each one.
 * @param {number[]} flows
 * @returns {number[]}
 */
function logRates(flows) {
  const firstSign = Math.sign(flows.find((flow) => flow !== 0) ?? 0);
  const change = flows.findIndex((flow) => flow * firstSign < 0);
  if (change < 0) return [];
  const ends = [
    -WIDEST_LOG_RATE,
    ...logRates(flows.map((flow, year) => flow * (change - 0.5 - year))),
    WIDEST_LOG_RATE,
  ];
  const roots = [];
  for (let at = 1; at < ends.length; at++) {
    let [low, high] = [ends[at - 1], ends[at]];
    const lowSign = presentValueSign(flows, low);
    if (lowSign * presentValueSign(flows, high) >= 0) continue;
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2;
      if (presentValueSign(flows, middle) === lowSign) low = middle;
      else high = middle;
    }
    roots.push((low + high) / 2);
  }
  return roots;
}

/**
 * Return the internal rate of return: the only rate, or the only one above zero. Otherwise return NaN.
 * @param {number[]} flows
 */
function irr(flows) {
  if (!flows.every(Number.isFinite)) return NaN;
  const paying = flows.slice(
    flows.findIndex((flow) => flow !== 0),
    flows.findLastIndex((flow) => flow !== 0) + 1,
  );
  let rates = logRates(paying).map(Math.expm1);
  for (const floor of [MEANINGLESS_RATE, 0]) {
    if (rates.some((rate) => rate > floor)) rates = rates.filter((rate) => rate > floor);
  }
  return rates.length === 1 ? rates[0] : NaN;
}

/**
 * Return the years until the running total stays at or above zero, or NaN if it ends below zero.
 * @param {number[]} totals
 */
function payback(totals) {
  if (!(totals[totals.length - 1] >= 0)) return NaN;
  const last = totals.findLastIndex((total) => total < 0);
  return last < 0 ? 0 : last + totals[last] / (totals[last] - totals[last + 1]);
}

/**
 * Return the root that the secant method finds from `start`, or NaN if it does not converge.
 * @param {(unknown: number) => number} residual
 * @param {number} start
 */
export function findRoot(residual, start) {
  const size = Math.abs(start) * 0.25 + 1e-3;
  let [previous, before, current] = [start, residual(start), start + size];
  for (let iteration = 0; iteration < 80; iteration++) {
    const now = residual(current);
    const step = now === 0 ? 0 : (now * (current - previous)) / (now - before);
    [previous, before, current] = [current, now, current - step];
    if (!(Math.abs(step) > 1e-11 * (Math.abs(current) + size))) return current;
  }
  return NaN;
}

/** @type {Record<string, (args: number[]) => number>} */
export const OPERATIONS = {
  same: (args) => args[0],
  negate: (args) => -args[0],
  sum,
  subtract: (args) => args[0] - args[1],
  multiply: (args) => args[0] * args[1],
  divide: (args) => args[0] / args[1],
  // Unlike NumPy, JavaScript does not give 1 for 1 to the power of NaN, or for ±1 to the power of infinity.
  power: ([base, exponent]) => (base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent),
  min: (args) => args.reduce((least, value) => Math.min(least, value)),
  max: (args) => args.reduce((most, value) => Math.max(most, value)),
  abs: (args) => Math.abs(args[0]),
  exp: (args) => Math.exp(args[0]),
  ln: (args) => Math.log(args[0]),
  log10: (args) => Math.log10(args[0]),
  if: (args) => (args[0] === 0 ? args[2] : args[1]),
  ceil: (args) => Math.ceil(args[0] - ROUNDING_SLACK) + 0,
  floor: (args) => Math.floor(args[0] + ROUNDING_SLACK),
  annuity,
  geometric_sum: ([ratio, terms]) => (ratio === 1 ? terms : Math.expm1(terms * Math.log(ratio)) / (ratio - 1)),
  "<": (args) => Number(args[0] < args[1]),
  "<=": (args) => Number(args[0] <= args[1]),
  ">": (args) => Number(args[0] > args[1]),
  ">=": (args) => Number(args[0] >= args[1]),
  "==": (args) => Number(args[0] === args[1]),
  "!=": (args) => Number(args[0] !== args[1]),
  pick,
  irr,
  payback,
};
