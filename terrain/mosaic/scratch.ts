// A pool of arrays. Loading a window needs thousands, and allocating one takes longer than the work done in it.

const MAX_KEPT = 4;
const MIN_KEPT_LENGTH = 1024;

let spare: ArrayBufferLike[] = [];

/** An array that is not zeroed. Calling `giveBack` is optional. */
export function borrow(length: number): Float32Array {
  if (length < MIN_KEPT_LENGTH) return new Float32Array(length);
  const index = spare.findIndex(({ byteLength }) => byteLength >= 4 * length);
  return new Float32Array(
    index < 0 ? new ArrayBuffer(4 * Math.ceil(length * 1.1)) : spare.splice(index, 1)[0],
    0,
    length,
  );
}

/** The caller must be the only holder of `values`, and must not use it again. */
export function giveBack(values: Float32Array): void {
  if (values.length < MIN_KEPT_LENGTH) return;
  spare = [...spare, values.buffer].sort((a, b) => a.byteLength - b.byteLength).slice(-MAX_KEPT);
}
