// Tasks, shared data and results as bytes. V8's format keeps every bit, and is what threads use too.
import { DefaultDeserializer, serialize } from "node:v8";

export const pack: (value: unknown) => Buffer = serialize;

type View = ArrayBufferView & { constructor: new (buffer: ArrayBufferLike) => View };

const readView = (DefaultDeserializer.prototype as unknown as { _readHostObject: () => View })._readHostObject;

/** Each typed array gets a buffer of its own. With `SharedArrayBuffer`, threads can then read it without a copy. */
export function unpack(bytes: Uint8Array, Memory: new (bytes: number) => ArrayBufferLike = ArrayBuffer): unknown {
  const reader = Object.assign(new DefaultDeserializer(bytes), {
    _readHostObject(): View {
      const view = readView.call(reader);
      const copy = new Uint8Array(new Memory(view.byteLength));
      copy.set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
      return Buffer.isBuffer(view) ? (copy as unknown as View) : new view.constructor(copy.buffer);
    },
  });
  reader.readHeader();
  return reader.readValue();
}
