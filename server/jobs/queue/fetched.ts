import { LRUCache } from "lru-cache";
import { sha256 } from "./protocol.js";

/** Enough for two servers with two studies each. */
const KEPT = 4;

/** What a worker has made of the values that senders store in Redis, by their digests. */
export class Fetched<Value extends object> {
  private readonly values: LRUCache<string, Promise<Value | undefined>>;

  constructor(
    private readonly make: (bytes: Buffer) => Value | Promise<Value>,
    idleMs: number,
  ) {
    this.values = new LRUCache({ max: KEPT, ttl: idleMs, ttlAutopurge: true, updateAgeOnGet: true });
  }

  /** Undefined if the value is gone from Redis, or damaged. */
  get(digest: string, fetch: () => Promise<Buffer | null>): Promise<Value | undefined> {
    const known = this.values.get(digest);
    if (known !== undefined) return known;
    const making = fetch().then((bytes) => (bytes !== null && sha256(bytes) === digest ? this.make(bytes) : undefined));
    this.values.set(digest, making);
    // A failure is not cached, so that the next job sees a file that has been corrected.
    void making.catch(() => undefined).then((value) => value ?? this.values.delete(digest));
    return making;
  }
}
