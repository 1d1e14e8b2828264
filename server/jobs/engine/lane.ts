import { refusal } from "./refusal.js";

/** A lane refuses more requests once the bodies that wait in it add up to this size. */
const MOST_WAITING_BYTES = 256e6;

interface Waiting {
  bytes: number;
  start(): void;
}

/** A queue that runs a few tasks at a time, keeps a limited number waiting in order, and refuses the rest. */
export class Lane {
  private running = 0;
  private readonly waiting = new Set<Waiting>();

  constructor(
    private readonly mostRunning: number,
    private readonly mostWaiting: number,
  ) {}

  get load(): { running: number; queued: number } {
    return { running: this.running, queued: this.waiting.size };
  }

  checkRoom(): void {
    if (this.running < this.mostRunning) return;
    const bytes = [...this.waiting].reduce((sum, one) => sum + one.bytes, 0);
    if (this.waiting.size < this.mostWaiting && bytes < MOST_WAITING_BYTES) return;
    throw refusal("busy", `The server is busy, with a full queue of ${this.waiting.size}; try again in a few seconds`);
  }

  /** Throws, rather than rejects, when there is no room. */
  run<Result>(work: () => Promise<Result>, signal?: AbortSignal, bytes = 0): Promise<Result> {
    signal?.throwIfAborted();
    this.checkRoom();
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(entry);
        reject(signal!.reason as Error);
      };
      const entry: Waiting = {
        bytes,
        start: () => {
          signal?.removeEventListener("abort", leave);
          const working = Promise.resolve().then(work);
          resolve(working.finally(() => this.next(-1)));
        },
      };
      signal?.addEventListener("abort", leave);
      this.waiting.add(entry);
      this.next(0);
    });
  }

  private next(change: number): void {
    this.running += change;
    const [first] = this.waiting;
    if (first === undefined || this.running >= this.mostRunning) return;
    this.waiting.delete(first);
    this.running++;
    first.start();
  }
}
