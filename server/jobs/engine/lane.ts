import { refusal } from "./refusal.js";

/** A lane refuses more requests once the bodies that wait in it add up to this size. */
const MOST_WAITING_BYTES = 256e6;

export interface Turn {
  signal?: AbortSignal;
  /** The size of the request's body. */
  bytes?: number;
  /** A lower rank goes first. Equal ranks keep their order. */
  rank?: number;
  /** For work that another lane has accepted, and that is therefore not refused. */
  admitted?: boolean;
  /** Called with the place in the queue, from 1, whenever that changes. */
  onWait?: (position: number) => void;
}

interface Waiting extends Turn {
  position?: number;
  start(): void;
}

/** A queue that runs a few tasks at a time, keeps a limited number waiting in order, and refuses the rest. */
export class Lane {
  private running = 0;
  private waiting: Waiting[] = [];

  constructor(
    private readonly mostRunning: number,
    private readonly mostWaiting: number,
  ) {}

  get load(): { running: number; queued: number } {
    return { running: this.running, queued: this.waiting.length };
  }

  /** Whether a new task would have to wait. */
  get busy(): boolean {
    return this.running >= this.mostRunning;
  }

  checkRoom(): void {
    if (!this.busy) return;
    const bytes = this.waiting.reduce((sum, one) => sum + (one.bytes ?? 0), 0);
    if (this.waiting.length < this.mostWaiting && bytes < MOST_WAITING_BYTES) return;
    throw refusal(
      "busy",
      `The server is busy, with a full queue of ${this.waiting.length}; try again in a few seconds`,
    );
  }

  /** Throws, rather than rejects, when there is no room. */
  run<Result>(work: () => Promise<Result>, turn: Turn = {}): Promise<Result> {
    const { signal, rank = 0, admitted } = turn;
    signal?.throwIfAborted();
    if (!admitted) this.checkRoom();
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting = this.waiting.filter((other) => other !== entry);
        reject(signal!.reason as Error);
        this.next(0);
      };
      const entry: Waiting = {
        ...turn,
        start: () => {
          signal?.removeEventListener("abort", leave);
          const working = Promise.resolve().then(work);
          resolve(working.finally(() => this.next(-1)));
        },
      };
      signal?.addEventListener("abort", leave);
      this.waiting.splice(this.waiting.findLastIndex((other) => (other.rank ?? 0) <= rank) + 1, 0, entry);
      this.next(0);
    });
  }

  private next(change: number): void {
    this.running += change;
    if (!this.busy && this.waiting.length > 0) {
      this.running++;
      this.waiting.shift()!.start();
    }
    for (const [index, entry] of this.waiting.entries()) {
      if (entry.position === index + 1) continue;
      entry.position = index + 1;
      entry.onWait?.(entry.position);
    }
  }
}
