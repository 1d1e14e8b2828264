import { setMaxListeners } from "node:events";
import type { Runner } from "../../analysis/raster/runner.js";
import type { LossReuse } from "../../analysis/raster/sector.js";
import type { SectorResult, SectorTask } from "../../analysis/raster/sector-task.js";
import type { Ground } from "../../analysis/scene/surroundings.js";
import { inlineTasks } from "../../analysis/scene/tasks.js";
import { parseAddress, type RedisAddress, redisName } from "./address.js";
import { isRefusal, redisFailure } from "./connection.js";
import { manifestOf } from "./ground-manifest.js";
import { exactJson, jobDigest, type SectorJob, sha256 } from "./protocol.js";
import { QueueError } from "./queue-error.js";
import { decodeReply, type Reply } from "./reply.js";
import { type Manifest, Sender } from "./sender.js";

/** How long each kind of trouble may last before the sectors under way fail. */
export interface Patience {
  noRedisMs: number;
  noWorkerMs: number;
  /** Long, because a worker may have terrain to download. */
  noReplyMs: number;
}

interface Sector {
  id: string;
  job: SectorJob;
  manifest: Manifest;
  layers: number;
  /** How many times the job has been stored in Redis. `sending` is the latest attempt. */
  sendings: number;
  sending?: Promise<void>;
  /** The job was missing from Redis at the last inspection. */
  missed?: boolean;
  resolve(result: SectorResult): void;
  reject(error: Error): void;
}

const PATIENCE: Patience = { noRedisMs: 10_000, noWorkerMs: 3000, noReplyMs: 15 * 60_000 };
const INSPECTION_MS = 500;
const MOST_SENDINGS = 4;
const SECTORS_PER_THREAD = 3;
const FEWEST_SECTORS = 48;

/**
 * Sends sectors to `radarzone worker` processes. Redis may lose data, so a sector is kept here until its reply has been
 * checked, and is sent again if it is lost. Workers do not return path losses, so none are cached.
 */
export async function queueRunner(redisUrl: string, patience: Partial<Patience> = {}): Promise<Runner> {
  const address = parseAddress(redisUrl);
  const sender = await Sender.open(address);
  const threads = await sender.workerThreads().catch(() => 0);
  return new QueueRunner(address, sender, { ...PATIENCE, ...patience }, threads);
}

class QueueRunner implements Runner {
  private readonly sectors = new Map<string, Sector>();
  private readonly manifests = new WeakMap<Ground, Promise<Manifest>>();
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
    const manifest = await this.manifestOf(ground);
    signal?.throwIfAborted();
    if (this.closed) throw new QueueError("The queue has been closed");
    const id = `${this.sender.id}-${++this.serial}`;
    const job: SectorJob = { sender: this.sender.id, manifest: manifest.id, task: exactJson(task) };
    const cancel = (): void => void this.fail(signal!.reason as Error, (sector) => sector.id === id);
    // Every sector adds a listener to the signal, and Node warns above ten.
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener("abort", cancel);
    return new Promise<SectorResult>((resolve, reject) => {
      const sector: Sector = {
        id,
        job,
        manifest,
        layers: task.views.flatMap(({ layers }) => layers).length,
        sendings: 0,
        resolve,
        reject,
      };
      this.sectors.set(id, sector);
      this.send(sector);
    }).finally(() => signal?.removeEventListener("abort", cancel));
  }

  runTask: Runner["runTask"] = (work, task, shared, signal) => inlineTasks.runTask(work, task, shared, signal);

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    await this.fail(new QueueError("The queue has been closed"));
    await this.sender.close();
  }

  private manifestOf(ground: Ground): Promise<Manifest> {
    const known = this.manifests.get(ground);
    if (known !== undefined) return known;
    const manifest = manifestOf(ground)
      .then(exactJson)
      .then((text) => ({ id: sha256(text), text }));
    this.manifests.set(ground, manifest);
    manifest.catch(() => this.manifests.delete(ground));
    return manifest;
  }

  private send(sector: Sector): void {
    sector.sending = this.sender.send(sector.id, sector.job, sector.manifest).then(
      () => void sector.sendings++,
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
    const sector = this.sectors.get(reply.id);
    if (sector === undefined || reply.digest !== jobDigest(sector.job)) return;
    this.troubleSince.clear();
    if ("result" in reply) {
      if (reply.result.patches.length !== sector.layers) return;
      this.sectors.delete(sector.id);
      return sector.resolve(reply.result);
    }
    const error =
      "refusal" in reply
        ? new QueueError(`Worker ${reply.worker} refused the study: ${reply.refusal}`)
        : new Error(`On worker ${reply.worker}: ${reply.fault}`);
    void this.fail(error, ({ manifest }) => manifest.id === sector.manifest.id);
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
    const sectors = [...this.sectors.values()];
    await this.sender.keepOnly(sectors.map(({ manifest }) => manifest));
    if (sectors.length === 0) return this.troubleSince.clear();
    this.threads = await this.sender.workerThreads();
    if (this.threads > 0) this.troubleSince.delete("noWorkerMs");
    else this.endure("noWorkerMs", "has no worker; start one with radarzone worker and the same address");
    this.endure("noReplyMs", "has workers, but no sector has come back for a long time; see their logs");

    const held = await this.sender.holds(sectors.map(({ id }) => id));
    if ((await this.sender.unreadReplies()) > 0) return;
    for (const [index, sector] of sectors.entries()) {
      // A job is lost only if it is missing twice in a row: the first time, its reply may be on the way.
      const lost = !held[index] && sector.missed === true;
      sector.missed = !held[index] && !lost;
      if (!lost || !this.sectors.has(sector.id)) continue;
      if (sector.sendings < MOST_SENDINGS) this.send(sector);
      else void this.fail(this.failure("keeps losing a sector; see the workers' logs"), (one) => one === sector);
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

  /** Each sector is withdrawn from Redis before it is rejected, since the caller may then close the connection. */
  private fail(error: Error, which: (sector: Sector) => boolean = () => true): Promise<unknown> {
    const failed = [...this.sectors.values()].filter(which);
    for (const { id } of failed) this.sectors.delete(id);
    if (this.sectors.size === 0) this.troubleSince.clear();
    return Promise.all(
      failed.map(async (sector) => {
        await sector.sending;
        await this.sender.withdraw(sector.id).catch(() => undefined);
        sector.reject(error);
      }),
    );
  }
}
