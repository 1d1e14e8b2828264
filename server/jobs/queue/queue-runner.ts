import { setMaxListeners } from "node:events";
import type { Runner } from "../../analysis/raster/runner.js";
import type { LossReuse } from "../../analysis/raster/sector.js";
import type { SectorResult, SectorTask } from "../../analysis/raster/sector-task.js";
import type { Ground } from "../../analysis/scene/surroundings.js";
import type { SharedData, Work } from "../../analysis/scene/tasks.js";
import { parseAddress, type RedisAddress, redisName } from "./address.js";
import { isRefusal, redisFailure } from "./connection.js";
import { BARE_MANIFEST, manifestOf } from "./ground-manifest.js";
import { pack, unpack } from "./packing.js";
import { exactJson, jobDigest, manifestKey, type SectorJob, sha256, sharedKey, type WorkTask } from "./protocol.js";
import { QueueError } from "./queue-error.js";
import { decodeReply, type Reply } from "./reply.js";
import { Sender, type Stored } from "./sender.js";

/** How long each kind of trouble may last before the tasks under way fail. */
export interface Patience {
  noRedisMs: number;
  noWorkerMs: number;
  /** Long, because a worker may have terrain to download. */
  noReplyMs: number;
}

/** A sector or another task, until its reply has come. */
interface Pending {
  id: string;
  job: SectorJob;
  /** Its manifest comes first. */
  needs: Stored[];
  /** Whether a reply has the result that was asked for. */
  fits(reply: Reply): boolean;
  /** How many times the job has been stored in Redis. `sending` is the latest attempt. */
  sendings: number;
  sending?: Promise<void>;
  /** The job was missing from Redis at the last inspection. */
  missed?: boolean;
  resolve(reply: Reply): void;
  reject(error: Error): void;
}

const PATIENCE: Patience = { noRedisMs: 10_000, noWorkerMs: 3000, noReplyMs: 15 * 60_000 };
const INSPECTION_MS = 500;
const MOST_SENDINGS = 4;
const SECTORS_PER_THREAD = 3;
const FEWEST_SECTORS = 48;

/**
 * Sends tasks to `radarzone worker` processes. Redis may lose data, so a task is kept here until its reply has been
 * checked, and is sent again if it is lost. Workers do not return path losses, so none are cached.
 */
export async function queueRunner(redisUrl: string, patience: Partial<Patience> = {}): Promise<Runner> {
  const address = parseAddress(redisUrl);
  const sender = await Sender.open(address);
  const threads = await sender.workerThreads().catch(() => 0);
  return new QueueRunner(address, sender, { ...PATIENCE, ...patience }, threads);
}

class QueueRunner implements Runner {
  private readonly pending = new Map<string, Pending>();
  private readonly manifests = new WeakMap<Ground, Promise<Stored>>();
  private readonly rests = new WeakMap<SharedData, Stored>();
  private readonly troubleSince = new Map<keyof Patience, number>();
  private timer: NodeJS.Timeout | undefined;
  private serial = 0;
  private closed = false;

  constructor(
    private readonly address: RedisAddress,
    private readonly sender: Sender,
    private readonly patience: Patience,
    private threads: number,
  ) {
    void this.listen();
    void this.watch();
  }

  get concurrency(): number {
    return Math.max(FEWEST_SECTORS, SECTORS_PER_THREAD * this.threads);
  }

  async run(task: SectorTask, ground: Ground, _: LossReuse, signal?: AbortSignal): Promise<SectorResult> {
    const layers = task.views.flatMap(({ layers }) => layers).length;
    const fits = (reply: Reply): reply is Reply & { result: SectorResult } =>
      "result" in reply && reply.result.patches.length === layers;
    return (await this.ask(task, [await this.manifestOf(ground)], fits, signal)).result;
  }

  async runTask<Task, Shared extends SharedData, Result>(
    work: Work<Task, Shared, Result>,
    task: Task,
    shared: Shared,
    signal?: AbortSignal,
  ): Promise<Result> {
    const [manifest, rest] = [await this.manifestOf(shared.ground), this.restOf(shared)];
    const workTask: WorkTask = { work: work.name, packed: pack(task).toString("base64"), shared: rest.digest };
    const { packed } = await this.ask(workTask, [manifest, rest], (reply) => "packed" in reply, signal);
    return unpack(packed) as Result;
  }

  private ask<Answer extends Reply>(
    task: SectorTask | WorkTask,
    needs: Stored[],
    fits: (reply: Reply) => reply is Answer,
    signal?: AbortSignal,
  ): Promise<Answer> {
    signal?.throwIfAborted();
    if (this.closed) throw new QueueError("The queue has been closed");
    const id = `${this.sender.id}-${++this.serial}`;
    const job: SectorJob = { sender: this.sender.id, manifest: needs[0].digest, task: exactJson(task) };
    const cancel = (): void => void this.fail(signal!.reason as Error, (sent) => sent.id === id);
    // Every task adds a listener to the signal, and Node warns above ten.
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener("abort", cancel);
    return new Promise<Reply>((resolve, reject) => {
      const sent: Pending = { id, job, needs, fits, sendings: 0, resolve, reject };
      this.pending.set(id, sent);
      this.send(sent);
    }).finally(() => signal?.removeEventListener("abort", cancel)) as Promise<Answer>;
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.fail(new QueueError("The queue has been closed"));
    await this.sender.close();
  }

  private manifestOf(ground?: Ground): Promise<Stored> {
    const storedAs = (manifest: object): Stored => this.stored(manifestKey, exactJson(manifest));
    if (ground === undefined) return Promise.resolve(storedAs(BARE_MANIFEST));
    const known = this.manifests.get(ground);
    if (known !== undefined) return known;
    const manifest = manifestOf(ground).then(storedAs);
    this.manifests.set(ground, manifest);
    manifest.catch(() => this.manifests.delete(ground));
    return manifest;
  }

  /** The shared data but for its ground, packed once for all its tasks. */
  private restOf(shared: SharedData): Stored {
    if (!this.rests.has(shared)) this.rests.set(shared, this.stored(sharedKey, pack({ ...shared, ground: undefined })));
    return this.rests.get(shared)!;
  }

  private stored(keyOf: (sender: string, digest: string) => string, content: string | Buffer): Stored {
    const digest = sha256(content);
    return { digest, key: keyOf(this.sender.id, digest), content };
  }

  private send(sent: Pending): void {
    sent.sending = this.sender.send(sent.id, sent.job, sent.needs).then(
      () => void sent.sendings++,
      // After any other failure the job is missing from Redis, and `inspect` sends it again.
      (error: unknown) => void (isRefusal(error) && this.fail(redisFailure(error, this.address))),
    );
  }

  private async listen(): Promise<void> {
    for await (const frame of this.sender.replies()) {
      const reply = decodeReply(frame);
      if (reply !== undefined) this.receive(reply);
    }
  }

  private receive(reply: Reply): void {
    const sent = this.pending.get(reply.id);
    if (sent === undefined || reply.digest !== jobDigest(sent.job)) return;
    this.troubleSince.clear();
    if ("result" in reply || "packed" in reply) {
      if (!sent.fits(reply)) return;
      this.pending.delete(sent.id);
      return sent.resolve(reply);
    }
    const error =
      "refusal" in reply
        ? new QueueError(`Worker ${reply.worker} refused the study: ${reply.refusal}`)
        : new Error(`On worker ${reply.worker}: ${reply.fault}`);
    void this.fail(error, ({ needs }) => needs.every(({ key }, index) => key === sent.needs[index]?.key));
  }

  private async watch(): Promise<void> {
    try {
      await this.inspect();
      this.troubleSince.delete("noRedisMs");
    } catch (error) {
      this.troubleSince.delete("noWorkerMs");
      if (isRefusal(error)) void this.fail(redisFailure(error, this.address));
      else this.endure("noRedisMs", "stopped answering; start it, and run the study again");
    }
    if (!this.closed) this.timer = setTimeout(() => void this.watch(), INSPECTION_MS);
  }

  private async inspect(): Promise<void> {
    const tasks = [...this.pending.values()];
    await this.sender.keepOnly(tasks.flatMap(({ needs }) => needs));
    if (tasks.length === 0) return this.troubleSince.clear();
    this.threads = await this.sender.workerThreads();
    if (this.threads > 0) this.troubleSince.delete("noWorkerMs");
    else this.endure("noWorkerMs", "has no worker; start one with radarzone worker and the same address");
    this.endure("noReplyMs", "has workers, but no sector has come back for a long time; see their logs");

    const held = await this.sender.holds(tasks.map(({ id }) => id));
    if ((await this.sender.unreadReplies()) > 0) return;
    for (const [index, sent] of tasks.entries()) {
      // A job is lost only if it is missing twice in a row: the first time, its reply may be on the way.
      const lost = !held[index] && sent.missed === true;
      sent.missed = !held[index] && !lost;
      if (!lost || !this.pending.has(sent.id)) continue;
      if (sent.sendings < MOST_SENDINGS) this.send(sent);
      else void this.fail(this.failure("keeps losing a sector; see the workers' logs"), (one) => one === sent);
    }
  }

  private endure(trouble: keyof Patience, finding: string): void {
    const sinceMs = this.troubleSince.get(trouble) ?? performance.now();
    this.troubleSince.set(trouble, sinceMs);
    if (performance.now() - sinceMs >= this.patience[trouble]) void this.fail(this.failure(finding));
  }

  private failure(finding: string): QueueError {
    return new QueueError(`${redisName(this.address)} ${finding}`);
  }

  /** Each task is withdrawn from Redis before it is rejected, since the caller may then close the connection. */
  private fail(error: Error, which: (sent: Pending) => boolean = () => true): Promise<unknown> {
    const failed = [...this.pending.values()].filter(which);
    for (const { id } of failed) this.pending.delete(id);
    if (this.pending.size === 0) this.troubleSince.clear();
    return Promise.all(
      failed.map(async (sent) => {
        await sent.sending;
        await this.sender.withdraw(sent.id).catch(() => undefined);
        sent.reject(error);
      }),
    );
  }
}
