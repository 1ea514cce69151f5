// Whether two values mean the same, whatever their prototypes.
"use strict";

const { isDeepStrictEqual, types } = require("node:util");

// An example may give these names other meanings.
const { Array, Math, Object, String } = globalThis;

/** What an object is, and all that it holds. Without that, only Node can compare it. */
function contents(value) {
  if (Array.isArray(value)) return ["list", Array.from(value)];
  if (types.isMap(value)) return ["map", [...value]];
  if (types.isSet(value)) return ["set", [...value]];
  if (types.isNativeError(value)) return ["error", [String(value)]];
  const keys = Object.keys(value).sort();
  // Those of dates, promises, URLs and the like are hidden.
  const isPlain = /Object|Module/.test(Object.prototype.toString.call(value));
  if (isPlain) return ["record", keys.map((key) => [key, value[key]])];
  return ["other"];
}

/** `expected` is finite, as it was written down, so a cycle in `actual` ends with it. */
function equal(expected, actual, tolerance, depth = 0) {
  if (Object.is(expected, actual)) return true;
  if (typeof expected === "number" && typeof actual === "number") {
    const scale = Math.max(1, Math.abs(expected), Math.abs(actual));
    return tolerance !== null && scale < Infinity && Math.abs(expected - actual) <= tolerance * scale;
  }
  const areObjects = [expected, actual].every((value) => value && typeof value === "object");
  if (!areObjects || depth > 200) return false;
  const [[kind, left], [other, right]] = [expected, actual].map(contents);
  if (kind !== other) return false;
  if (!left) return isDeepStrictEqual(expected, actual) && String(expected) === String(actual);
  const same = (item, index) => equal(item, right[index], tolerance, depth + 1);
  return left.length === right.length && left.every(same);
}

module.exports = equal;
