// Tracing a list's sites, as tasks for other threads and machines.
import { createHash } from "node:crypto";
import { deserialize, serialize } from "node:v8";
import type { TerrainWindow } from "../../../terrain/profile.js";
import { BoundedCache } from "../../propagation/bounded-cache.js";
import type { Checkpoint } from "../motion/checkpoint.js";
import { restoredMotion } from "../motion/platform.js";
import type { RadarStates } from "../motion/radar-state.js";
import type { Segment } from "../motion/segment.js";
import { PositionSearch, startsOf } from "../path/position-search.js";
import type { Ground } from "../scene/surroundings.js";
import type { Work } from "../scene/tasks.js";
import { type SiteTrace, SiteTracer, type Tracee, type TracingTerms } from "./site-tracer.js";

interface Plan extends TracingTerms {
  field: string;
  checkpoints: Checkpoint[];
  radarStates: RadarStates;
}

/** A plan may have tens of thousands of checkpoints, so it is packed once, and unpacked once on each thread. */
interface Tracing {
  ground: Ground;
  stepM: number;
  key: string;
  plan: Uint8Array;
}

export function tracingOf(plan: Plan, ground: Ground): Tracing {
  const bytes = serialize(plan);
  const shared = new Uint8Array(new SharedArrayBuffer(bytes.length));
  shared.set(bytes);
  return { ground, stepM: ground.recipe.stepM, key: createHash("sha256").update(bytes).digest("hex"), plan: shared };
}

const unpacked = new BoundedCache<string, Promise<{ plan: Plan; starts: Segment[] }>>(2);

async function traced(
  task: Tracee[],
  { key, plan: bytes, window, stepM }: Omit<Tracing, "ground"> & { window: TerrainWindow },
): Promise<SiteTrace[]> {
  const { plan, starts } = await unpacked.get(key, async () => {
    const whole = deserialize(bytes) as Plan;
    const motion = await restoredMotion(whole.radar, whole.field, whole.checkpoints);
    return { plan: whole, starts: startsOf(motion, whole.radarStates) };
  });
  const search = new PositionSearch(plan.radar, starts, { window, recipe: { stepM } });
  const tracer = new SiteTracer(plan, search, () => plan.study.propagation);
  return task.map((tracee) => tracer.trace(tracee));
}

/** Only for a study without maps of refractivity, which do not travel. */
export const tracingWork: Work<Tracee[], Tracing, SiteTrace[]> = { name: "trace-sites", compute: traced };
