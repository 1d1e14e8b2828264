import { Lane, type Turn } from "./lane.js";
import type { Operations } from "./operations.js";
import type { CallOptions, EngineSettings, Role } from "./protocol.js";
import { EngineThread } from "./thread.js";

export type Input<Name extends keyof Operations> = Parameters<Awaited<ReturnType<Operations[Name]>>>[0];
export type Output<Name extends keyof Operations> = Awaited<ReturnType<Awaited<ReturnType<Operations[Name]>>>>;

export type LaneName =
  | "studies"
  | "studyFiles"
  | "express"
  | "expressFiles"
  | "drafts"
  | "draftFiles"
  | "paths"
  | "checks"
  | "tiles"
  | "lookUps"
  | "files";

export interface LaneCallOptions extends CallOptions, Turn {
  /** Called when the call leaves the lane's queue and starts to run. */
  onStart?: () => void;
}

/** The delay keeps a thread that dies at start-up from being restarted in a tight loop. */
const RESTART_MS = 1000;

/** The main thread's handle on all that computes: four threads, and the lanes that lead to them. */
export class Engine {
  private readonly threads: Record<Role, EngineThread>;
  private readonly lanes: Record<LaneName, { lane: Lane; role: Role }>;
  private readonly warming = new Map<Role, AbortController>();

  constructor(settings: EngineSettings, onDeath: (role: Role, trace: string) => void) {
    const thread = (role: Role): EngineThread =>
      new EngineThread({ ...settings, role }, (trace) => {
        onDeath(role, trace);
        setTimeout(() => this.warm(role), RESTART_MS).unref();
      });
    this.threads = {
      studies: thread("studies"),
      express: thread("express"),
      quick: thread("quick"),
      background: thread("background"),
    };
    const { queuedJobs } = settings.limits;
    this.lanes = {
      // Two, so that one study's contours overlap another's rays. More would only take memory.
      studies: { role: "studies", lane: new Lane(2, queuedJobs) },
      studyFiles: { role: "studies", lane: new Lane(2, 256) },
      express: { role: "express", lane: new Lane(2, queuedJobs) },
      expressFiles: { role: "express", lane: new Lane(2, 256) },
      drafts: { role: "quick", lane: new Lane(2, queuedJobs) },
      draftFiles: { role: "quick", lane: new Lane(2, 256) },
      paths: { role: "quick", lane: new Lane(4, 256) },
      checks: { role: "quick", lane: new Lane(4, 256) },
      tiles: { role: "background", lane: new Lane(2, 1024) },
      lookUps: { role: "background", lane: new Lane(4, 256) },
      files: { role: "background", lane: new Lane(4, 256) },
    };
  }

  /** Computes the land example in advance, so that the page opens at once. A real job cancels its thread's warm-up. */
  warmUp(): void {
    for (const role of ["quick", "studies", "background"] as const) this.warm(role);
  }

  lane(name: LaneName): Lane {
    return this.lanes[name].lane;
  }

  /** Throws at once if the lane is full. */
  run<Name extends keyof Operations>(
    laneName: LaneName,
    operation: Name,
    input: Input<Name>,
    options: LaneCallOptions = {},
  ): Promise<Output<Name>> {
    const { lane, role } = this.lanes[laneName];
    const work = (): Promise<Output<Name>> => {
      if (operation === "compute") this.warming.get(role)?.abort();
      options.onStart?.();
      return this.threads[role].call(operation, input, options) as Promise<Output<Name>>;
    };
    return lane.run(work, { ...options, bytes: (input as { body?: Uint8Array } | undefined)?.body?.length });
  }

  async close(): Promise<void> {
    for (const warming of this.warming.values()) warming.abort();
    await Promise.all(Object.values(this.threads).map((thread) => thread.close()));
  }

  private warm(role: Role): void {
    const warming = new AbortController();
    this.warming.set(role, warming);
    // A failed warm-up is ignored: the same error is reported when a request meets it.
    this.threads[role]
      .call(role === "background" ? "warmMap" : "warmStudy", undefined, { signal: warming.signal })
      .catch(() => undefined);
  }
}
