import { expect, test } from "vitest";
import { exp, ln, log10 } from "../../../server/propagation/fast-math.js";
import { seededRandom } from "../../support/random.js";

const random = seededRandom(1);
const EXPONENTS = [1e-6, 1, 30, 699].flatMap((most) => Array.from({ length: 25_000 }, () => (2 * random() - 1) * most));
const worstOf = (values, error) => values.reduce((worst, value) => Math.max(worst, Math.abs(error(value))), 0);

test("exp agrees with Math.exp to 1 part in 10¹¹", () => {
  expect(worstOf(EXPONENTS, (x) => exp(x) / Math.exp(x) - 1)).toBeLessThan(1e-11);
});

test("ln and log10 agree with Math's within 10⁻¹¹, at the edges of their table too", () => {
  const edges = Array.from({ length: 257 }, (_, i) => 1 + i / 256).flatMap((x) => [x, x * (1 - Number.EPSILON)]);
  const values = [...EXPONENTS.map(Math.exp), ...edges];
  expect(worstOf(values, (x) => ln(x) - Math.log(x))).toBeLessThan(1e-11);
  expect(worstOf(values, (x) => log10(x) - Math.log10(x))).toBeLessThan(1e-11);
});

test("values at and beyond the ends of the tables give what Math gives", () => {
  for (const x of [0, -1, 1, 5e-324, 1e308, Infinity, -Infinity, NaN]) expect(ln(x)).toBe(Math.log(x));
  for (const x of [0, -745, 709, 1000, Infinity, -Infinity, NaN]) expect(exp(x)).toBe(Math.exp(x));
});
