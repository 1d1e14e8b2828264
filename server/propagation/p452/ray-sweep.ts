import type { RayProfile, RaySpacing } from "../bullington-sweep.js";
import { CLUTTER_FREE_KM } from "../bullington.js";
import { ANOMALOUS_RADIUS_KM, type Medium } from "./conditions.js";

/** An instance of kernel/index.ts. Each `…At` gives an address in its memory. */
export type Kernel = Record<
  | "settingsAt"
  | "heightsAt"
  | "clutterAt"
  | "liftsAt"
  | "zonesAt"
  | "latitudesAt"
  | "indicesAt"
  | "morePercentsAt"
  | "resultsAt",
  () => number
> & {
  memory: { buffer: ArrayBuffer };
  prepare(capacity: number, more: number): void;
  sweep(points: number, count: number, rxHeightM: number, hasClutter: boolean, hasLifts: boolean): void;
};

/** Each array has one value for each of the `indices` given to `sweep`, in order. */
export interface SweptLosses {
  /** Lbam: every mechanism but troposcatter. */
  lossDb: Float32Array;
  /** Lbs without the antennas' coupling loss, so that no loss here depends on where the antennas point. */
  uncoupledScatterDb: Float32Array;
  radarElevationDeg: Float32Array;
  txElevationDeg: Float32Array;
  /** 1 in line of sight, and otherwise 0. */
  sight: Float32Array;
  /** The transmitter's altitude less the receiver's. */
  riseM: Float32Array;
  /** `lossDb` and `uncoupledScatterDb` in turn, for each of the sweep's `morePercents`. */
  more: Float32Array[];
}

/** Which sweep each kernel's memory is laid out for. */
const tenants = new WeakMap<Kernel, RaySweep>();

/**
 * P.452 from the receiver at the start of a ray to a transmitter at each of its points. It gives what `analyseProfile`
 * and `Losses` give, in a time for each path that hardly depends on its length.
 */
export class RaySweep {
  private readonly capacity: number;

  constructor(
    private readonly kernel: Kernel,
    private readonly medium: Medium,
    private readonly spacing: RaySpacing,
    private readonly txHeightM: number,
    private readonly morePercents: readonly number[] = [],
  ) {
    this.capacity = 4 * Math.ceil(spacing.capacity / 4);
  }

  /** `indices` rise from 2 or more. The results are views of the kernel's memory, valid until its next use. */
  sweep(profile: RayProfile, latitudesDeg: Float64Array, rxHeightM: number, indices: Int32Array): SweptLosses {
    const { kernel, capacity } = this;
    if (tenants.get(kernel) !== this) this.moveIn();
    const { buffer } = kernel.memory;
    const { heightsM, zones, clutterM, liftsM } = profile;
    const points = indices.length === 0 ? 1 : indices[indices.length - 1] + 1;
    const doubles = (address: number): Float64Array => new Float64Array(buffer, address, points);
    doubles(kernel.heightsAt()).set(heightsM.subarray(0, points));
    doubles(kernel.latitudesAt()).set(latitudesDeg.subarray(0, (points >> 1) + 1)); // only a path's middle is used
    new Uint8Array(buffer, kernel.zonesAt(), points).set(zones.subarray(0, points));
    new Int32Array(buffer, kernel.indicesAt(), capacity).set(indices);
    if (clutterM !== undefined) doubles(kernel.clutterAt()).set(clutterM.subarray(0, points));
    if (liftsM !== undefined) doubles(kernel.liftsAt()).set(liftsM.subarray(0, points));
    kernel.sweep(points, indices.length, rxHeightM, clutterM !== undefined, liftsM !== undefined);
    const result = (number: number): Float32Array =>
      new Float32Array(buffer, kernel.resultsAt() + 4 * capacity * number, indices.length);
    return {
      lossDb: result(0),
      uncoupledScatterDb: result(1),
      radarElevationDeg: result(2),
      txElevationDeg: result(3),
      sight: result(4),
      riseM: result(5),
      more: this.morePercents.flatMap((_, k) => [result(6 + 2 * k), result(7 + 2 * k)]),
    };
  }

  private moveIn(): void {
    const { kernel, medium, txHeightM } = this;
    const { stepKm } = this.spacing;
    const { timePercent, timeBasis } = medium.conditions;
    // In the order of kernel/settings.ts.
    // prettier-ignore
    new Float64Array(kernel.memory.buffer, kernel.settingsAt()).set([
      stepKm, txHeightM, medium.wavelengthM, medium.medianRadiusKm, ANOMALOUS_RADIUS_KM,
      Math.ceil(CLUTTER_FREE_KM / stepKm) - 1, medium.frequencyGhz, medium.cubeRootFrequency,
      timePercent, timeBasis === "worst-month" ? 1 : 0, medium.freeSpaceAt1KmDb,
      medium.gasOverLandDbPerKm, medium.gasLinear, medium.gasQuadratic,
      medium.scatterBaseDb, medium.scatterGasDbPerKm, medium.ductBaseDb,
      medium.sphere.land.admittance, medium.sphere.sea.admittance,
    ]);
    kernel.prepare(this.capacity, this.morePercents.length);
    new Float64Array(kernel.memory.buffer, kernel.morePercentsAt(), this.morePercents.length).set(this.morePercents);
    tenants.set(kernel, this);
  }
}
