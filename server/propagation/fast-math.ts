// A raster takes some hundred million logarithms and exponentials. Math.log and Math.exp are calls out of the compiled
// code; these table-driven forms are inlined, and are good to 1 part in 10¹¹.

const TABLE_BITS = 8;
const TABLE_SIZE = 1 << TABLE_BITS;
const float = new Float64Array(1);
const words = new Int32Array(float.buffer);
const HIGH_WORD = new Uint8Array(Uint16Array.of(1).buffer)[0]; // 1 on a little-endian machine

const tableOf = (length: number, entry: (index: number) => number): Float64Array =>
  Float64Array.from({ length }, (_, index) => entry(index));

const INVERSE_MANTISSAS = tableOf(TABLE_SIZE, (index) => 1 / (1 + index / TABLE_SIZE));
const MANTISSA_LOGS = tableOf(TABLE_SIZE, (index) => Math.log1p(index / TABLE_SIZE));
const FRACTION_POWERS = tableOf(TABLE_SIZE, (index) => 2 ** (index / TABLE_SIZE));
const POWERS_OF_TWO = tableOf(2047, (index) => 2 ** (index - 1023));

/** Natural logarithm. */
export function ln(x: number): number {
  if (!(x > 1e-300 && x < 1e300)) return Math.log(x);
  float[0] = x;
  const high = words[HIGH_WORD];
  const exponent = (high >> 20) - 1023;
  const index = (high >> (20 - TABLE_BITS)) & (TABLE_SIZE - 1);
  const r = x * POWERS_OF_TWO[1023 - exponent] * INVERSE_MANTISSAS[index] - 1;
  return exponent * Math.LN2 + MANTISSA_LOGS[index] + r * (1 + r * (-1 / 2 + r * (1 / 3 - r / 4)));
}

export function log10(x: number): number {
  return ln(x) * Math.LOG10E;
}

export function exp(x: number): number {
  if (!(x > -700 && x < 700)) return Math.exp(x);
  const steps = (x * (TABLE_SIZE / Math.LN2)) | 0;
  const r = x - steps * (Math.LN2 / TABLE_SIZE);
  const scale = POWERS_OF_TWO[(steps >> TABLE_BITS) + 1023] * FRACTION_POWERS[steps & (TABLE_SIZE - 1)];
  return scale * (1 + r * (1 + r * (1 / 2 + r * (1 / 6))));
}
