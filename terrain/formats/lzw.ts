const CLEAR = 256;
const END = 257;
const TABLE_SIZE = 4096;

/**
 * TIFF's LZW, giving at most `limit` bytes. geotiff's decoder has no such bound, so a damaged file can exhaust memory.
 * Each table entry is a stretch of the output so far.
 */
export function decodeLzw(input: Uint8Array, limit: number): Uint8Array {
  const output = new Uint8Array(limit);
  const starts = new Int32Array(TABLE_SIZE);
  const lengths = new Int32Array(TABLE_SIZE);
  let written = 0;
  let nextCode = END + 1;
  let codeBits = 9;
  let lastLength = 0;
  let held = 0;
  let heldBits = 0;
  for (let position = 0; position < input.length && written < limit; position++) {
    held = (held << 8) | input[position];
    heldBits += 8;
    if (heldBits < codeBits) continue;
    heldBits -= codeBits;
    const code = (held >>> heldBits) & ((1 << codeBits) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      nextCode = END + 1;
      codeBits = 9;
      lastLength = 0;
      continue;
    }
    if (lastLength > 0 && nextCode < TABLE_SIZE) {
      starts[nextCode] = written - lastLength;
      lengths[nextCode++] = lastLength + 1;
      if (nextCode + 1 === 1 << codeBits && codeBits < 12) codeBits++;
    }
    if (code >= nextCode) throw new Error("a bad LZW code");
    lastLength = code < CLEAR ? 1 : Math.min(lengths[code], limit - written);
    if (code < CLEAR) output[written++] = code;
    else for (let from = starts[code], end = from + lastLength; from < end; from++) output[written++] = output[from];
  }
  return output.subarray(0, written);
}
