// The entry point of each of the engine's threads.

import { setPriority } from "node:os";
import path from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import type { JobProgress } from "./answers.js";
import { confined } from "./data-folder.js";
import { OPERATIONS, type Operations } from "./operations.js";
import type { Content, FromThread, ThreadData, ToThread } from "./protocol.js";
import { asRefusal } from "./refusal.js";
import { type Context, ThreadState } from "./thread-state.js";

const PROGRESS_EVERY_MS = 50;
const BACKGROUND_NICENESS = 7;

const port = parentPort!;
const data = workerData as ThreadData;
const threadState = new ThreadState(data);
const running = new Map<number, AbortController>();

// Only Linux gives each thread a priority of its own.
if (data.role === "background" && process.platform === "linux") {
  try {
    setPriority(BACKGROUND_NICENESS);
  } catch {
    // The process already has a lower priority, and may not raise it.
  }
}

function reporter(call: number): (progress: JobProgress) => void {
  let last = { stage: "", at: 0 };
  return (progress) => {
    const stage = progress.step ?? progress.stage;
    if (stage === last.stage && performance.now() - last.at < PROGRESS_EVERY_MS) return;
    last = { stage, at: performance.now() };
    port.postMessage({ call, progress } satisfies FromThread);
  };
}

/** The buffers to transfer with an output, which may be a `Content` or an object of them. */
function memoryOf(output: unknown): ArrayBuffer[] {
  const members: unknown[] = typeof output === "object" ? Object.values(output ?? {}) : [];
  const parts = [output, ...members] as (Content | undefined)[];
  return parts.flatMap((part) => (part?.mediaType === undefined ? [] : [part.bytes.buffer]));
}

async function perform(call: number, operation: keyof Operations, input: unknown): Promise<void> {
  const stopping = new AbortController();
  running.set(call, stopping);
  const context: Context = {
    threadState,
    options: {
      baseDir: data.dataDir,
      resolvePath: (name) => confined(data.dataDir, name),
      signal: stopping.signal,
      onProgress: reporter(call),
    },
  };
  try {
    const work = (await OPERATIONS[operation]()) as (input: unknown, context: Context) => unknown;
    const output = await work(input, context);
    port.postMessage({ call, output } satisfies FromThread, memoryOf(output));
  } catch (error) {
    const { told, trace } = asRefusal(error);
    // The client must not learn the data folder's path.
    const refused = { ...told, message: told.message.replaceAll(data.dataDir + path.sep, "") };
    port.postMessage({ call, refused, trace } satisfies FromThread);
  } finally {
    running.delete(call);
  }
}

port.on("message", (message: ToThread) => {
  if ("cancel" in message) running.get(message.call)?.abort();
  else void perform(message.call, message.operation as keyof Operations, message.input);
});
