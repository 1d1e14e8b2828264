import { LRUCache } from "lru-cache";

/** The size of the typed arrays and buffers inside a value. */
function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value) || value instanceof SharedArrayBuffer) return value.byteLength;
  if (typeof value !== "object" || value === null) return 8;
  const parts: unknown[] = value instanceof Map ? [...value.values()] : Object.values(value);
  return parts.reduce<number>((sum, part) => sum + bytesOf(part), 8);
}

/**
 * Terrain windows, path losses and rasters from earlier runs, so that a change of power, bandwidth, pointing or
 * criterion sweeps nothing again. A key holds everything that its value depends on.
 */
export class StudyCache {
  private readonly entries: LRUCache<string, object>;

  constructor(readonly maxBytes: number) {
    this.entries = new LRUCache({ maxSize: maxBytes, sizeCalculation: (value, key) => bytesOf(value) + key.length });
  }

  get<Value extends object>(key: string): Value | undefined {
    return this.entries.get(key) as Value | undefined;
  }

  set<Value extends object>(key: string, value: Value): Value {
    this.entries.set(key, value);
    return value;
  }
}
