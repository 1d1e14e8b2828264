import path from "node:path";
import { Worker } from "node:worker_threads";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";
import type { CallOptions, FromThread, ThreadData, ToThread } from "./protocol.js";
import { asRefusal, Refusal, refusal, shuttingDown } from "./refusal.js";

const WORKER_FILE = path.join(PACKAGE_ROOT, "dist/server/jobs/engine/worker.js");
const STOPPED =
  "The engine stopped, perhaps because memory ran out, and has been restarted. Try again; if it stops again, use a smaller area or larger cells";
const CLOSING_MS = 2000;

interface Call extends CallOptions {
  resolve(output: unknown): void;
  reject(error: Refusal): void;
}

/** One of the engine's threads. If it dies its calls fail, and the next call starts another. */
export class EngineThread {
  private worker: Worker | undefined;
  private readonly calls = new Map<number, Call>();
  private lastCall = 0;
  private closed = false;

  constructor(
    private readonly data: ThreadData,
    private readonly onDeath: (trace: string) => void,
    private readonly file: string = WORKER_FILE,
  ) {}

  /** A cancelled call settles only when the thread has stopped it, so that callers can count what is running. */
  async call(operation: string, input: unknown, { signal, onProgress }: CallOptions = {}): Promise<unknown> {
    if (this.closed) throw shuttingDown();
    signal?.throwIfAborted();
    const worker = (this.worker ??= this.start());
    const call = ++this.lastCall;
    const cancel = (): void => worker.postMessage({ call, cancel: true } satisfies ToThread);
    signal?.addEventListener("abort", cancel);
    try {
      return await new Promise((resolve, reject) => {
        this.calls.set(call, { resolve, reject, onProgress });
        worker.postMessage({ call, operation, input } satisfies ToThread);
      });
    } catch (error) {
      signal?.throwIfAborted();
      throw error;
    } finally {
      this.calls.delete(call);
      signal?.removeEventListener("abort", cancel);
    }
  }

  async close(): Promise<void> {
    const tidying = this.worker && this.call("close", undefined).catch(() => undefined);
    this.closed = true;
    await Promise.race([tidying, new Promise((resolve) => setTimeout(resolve, CLOSING_MS).unref())]);
    await this.worker?.terminate();
  }

  private start(): Worker {
    const worker = new Worker(this.file, { workerData: this.data, execArgv: [] });
    let trace: string | undefined;
    worker.on("message", (message: FromThread) => {
      const call = this.calls.get(message.call);
      if ("progress" in message) call?.onProgress?.(message.progress);
      else if ("refused" in message) call?.reject(new Refusal(message.refused, message.trace));
      else call?.resolve(message.output);
    });
    worker.on("error", (error) => (trace = asRefusal(error).trace));
    worker.on("exit", (status) => {
      this.worker = undefined;
      for (const call of this.calls.values())
        call.reject(this.closed ? shuttingDown() : refusal("unavailable", STOPPED));
      if (!this.closed) this.onDeath(trace ?? `exit status ${status}`);
    });
    return worker;
  }
}
