// Numbers as people type and read them, and their places on an objective's axis.

/** @type {Record<string, number>} */
const SHORT_FORMS = { "": 1, k: 1e3, K: 1e3, M: 1e6, bn: 1e9, tn: 1e12 };

/**
 * About so many significant digits, but every digit before the point.
 * @param {number} value
 */
export function written(value, digits = 12) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) {
    return Number(value.toPrecision(digits)).toExponential();
  }
  const whole = Math.round(size).toString().length;
  const options = { maximumSignificantDigits: Math.max(digits, whole) };
  return (value || 0).toLocaleString("en-US", options);
}

/**
 * The number in a text such as "30,000", "1,5", "2.4 bn", "900 min" or "14:30". NaN for any other.
 * @param {string} text
 * @param {Record<string, number>} units
 */
export function parsed(text, units) {
  const tight = text.replace(/[\s']/g, "").replace("−", "-");
  const clock = tight.match(/^(\d+):([0-5]\d)h?$/);
  if (clock && "h" in units) {
    return (Number(clock[1]) + Number(clock[2]) / 60) * units.h;
  }
  for (const [unit, size] of Object.entries(units)) {
    const name = unit.replace(/\s/g, "");
    const after = tight.endsWith(name) ? tight.slice(0, tight.length - name.length) : tight;
    const value = bareNumber(after.startsWith(name) ? after.slice(name.length) : after);
    if (tight.includes(name) && !Number.isNaN(value)) {
      return value * size;
    }
  }
  return bareNumber(tight);
}

/** @param {string} text with no unit and no spaces */
function bareNumber(text) {
  const [, digits = "?", form = ""] = text.match(/^([-+]?[\d.,]+(?:[eE][-+]?\d+)?)(.*)$/) ?? [];
  // A comma before exactly three digits groups thousands. Any other is a decimal comma.
  const isGrouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits);
  const plain = isGrouped ? digits.replaceAll(",", "") : digits.replace(",", ".");
  return Number(plain) * SHORT_FORMS[form];
}

/**
 * @param {Objective} objective
 * @param {number} value
 */
export function heightOf({ best, worst }, value) {
  return (value - worst.value) / (best.value - worst.value);
}

/**
 * The round value at about this height.
 * @param {Objective} objective
 * @param {number} height
 */
export function valueAt({ best, worst, step }, height) {
  const exact = worst.value + height * (best.value - worst.value);
  return Number((Math.round(exact / step) * step).toPrecision(15));
}

/**
 * Whether a value is worse than a limit, by more than rounding.
 * @param {Objective} objective
 * @param {number} value
 * @param {number | null} limit
 */
export function breaks(objective, value, limit) {
  return limit !== null && heightOf(objective, value) < heightOf(objective, limit) - 1e-9;
}
