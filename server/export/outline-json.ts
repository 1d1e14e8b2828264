import { type Outline, type Ring, STEPS_PER_DEGREE } from "../analysis/contours/outline.js";

// Faster than JSON.stringify for millions of coordinates, because each is known to have at most seven decimals.

const [OPEN, CLOSE, COMMA, MINUS, POINT, ZERO] = Buffer.from("[],-.0");
const MOST_BYTES_PER_NUMBER = "[-179.1234567,".length;

/** A MultiPolygon's `coordinates` as JSON. */
export function outlineJson(outline: Outline): Uint8Array {
  let room = 2;
  for (const rings of outline) for (const ring of rings) room += 6 + MOST_BYTES_PER_NUMBER * ring.length;
  const bytes = new Uint8Array(room);
  let at = 0;
  bytes[at++] = OPEN;
  for (const rings of outline) {
    if (at > 1) bytes[at++] = COMMA;
    bytes[at++] = OPEN;
    for (const ring of rings) {
      at = writeRing(bytes, at, ring);
      bytes[at++] = COMMA;
    }
    bytes[at - 1] = CLOSE;
  }
  bytes[at++] = CLOSE;
  return bytes.subarray(0, at);
}

function writeRing(bytes: Uint8Array, start: number, ring: Ring): number {
  let at = start;
  for (let i = 0; i < ring.length; i += 2) {
    bytes[at++] = i === 0 ? OPEN : COMMA;
    bytes[at++] = OPEN;
    at = writeSteps(bytes, at, Math.round(ring[i] * STEPS_PER_DEGREE) | 0);
    bytes[at++] = COMMA;
    at = writeSteps(bytes, at, Math.round(ring[i + 1] * STEPS_PER_DEGREE) | 0);
    bytes[at++] = CLOSE;
  }
  bytes[at++] = CLOSE;
  return at;
}

function writeSteps(bytes: Uint8Array, start: number, steps: number): number {
  let at = start;
  if (steps < 0) bytes[at++] = MINUS;
  let rest = Math.abs(steps) | 0;
  const point = at + (rest >= 100 * STEPS_PER_DEGREE ? 3 : rest >= 10 * STEPS_PER_DEGREE ? 2 : 1);
  let end = point + 8;
  bytes[point] = POINT;
  for (let place = end - 1; place >= at; place--) {
    if (place === point) continue;
    const tens = (rest / 10) | 0;
    bytes[place] = ZERO + rest - 10 * tens;
    rest = tens;
  }
  while (bytes[end - 1] === ZERO) end--;
  return end === point + 1 ? point : end;
}
