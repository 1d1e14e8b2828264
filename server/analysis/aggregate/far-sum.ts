// The part of a sum that comes through the far side lobes, and so depends on the tuning alone.
import type { Response } from "./channels.js";

export interface FarTerm {
  power: number;
  response: Response;
}

/** The far lobes' sum within one bin of tunings. */
export interface FarBin {
  terms: FarTerm[];
  /** The sum of the other terms at evenly spaced tunings, from one edge of the bin to the other; and its highest. */
  samples?: number[];
  highestSample: number;
}

interface GrowingBin extends FarBin {
  /** What was added since the bin was last asked for. */
  pending: FarTerm[];
  byResponse: Map<Response, FarTerm>;
}

const STEPS = 16;
/** A term under this share of a weak one is taken as a straight line across a bin. */
const FAINT = 1e-3;
/** So many channels in a bin are always kept as terms. */
const FEW = 12;

/** A bin's weak channels are merged into samples, so that a search there takes no longer however many they are. */
export class FarSum {
  private readonly bins: GrowingBin[] = [];

  /** A term over `weak` is never merged. */
  constructor(
    private readonly edgesMhz: number[],
    private readonly weak: number,
  ) {}

  /** Adds a term to a range of bins. A negative power takes back some of what was added. */
  add(term: FarTerm, firstBin: number, lastBin: number): void {
    for (let bin = firstBin; bin <= lastBin; bin++) this.binAt(bin).pending.push(term);
  }

  within(bin: number): FarBin {
    const found = this.binAt(bin);
    if (found.pending.length === 0) return found;
    const lowMhz = this.edgesMhz[bin];
    const stepMhz = (this.edgesMhz[bin + 1] - lowMhz) / STEPS;
    const { terms } = found;
    const highMhz = this.edgesMhz[bin + 1];
    let faintLow = 0;
    let faintHigh = 0;
    for (const { power, response } of found.pending) {
      const same = found.byResponse.get(response);
      if (same !== undefined) same.power = Math.max(0, same.power + power);
      else if (power > 0 && (terms.length < FEW || power > this.weak || response.finestMhz < stepMhz))
        found.byResponse.set(response, terms[terms.push({ power, response }) - 1]);
      else if (Math.abs(power) * response.most(lowMhz, highMhz) < FAINT * this.weak) {
        faintLow += power * response.most(lowMhz, lowMhz);
        faintHigh += power * response.most(highMhz, highMhz);
      } else {
        const samples = (found.samples ??= Array<number>(STEPS + 1).fill(0));
        for (let i = 0; i <= STEPS; i++)
          samples[i] += power * response.most(lowMhz + i * stepMhz, lowMhz + i * stepMhz);
      }
    }
    if (faintLow !== 0 || faintHigh !== 0) {
      const samples = (found.samples ??= Array<number>(STEPS + 1).fill(0));
      for (let i = 0; i <= STEPS; i++) samples[i] += faintLow + (i / STEPS) * (faintHigh - faintLow);
    }
    found.pending = [];
    found.highestSample = Math.max(0, ...(found.samples ?? []));
    return found;
  }

  private binAt(bin: number): GrowingBin {
    return (this.bins[bin] ??= { terms: [], samples: undefined, highestSample: 0, pending: [], byResponse: new Map() });
  }
}

/** The samples' sum at a share of the way across their bin. */
export function sampledAt({ samples }: FarBin, share: number): number {
  if (samples === undefined) return 0;
  const step = Math.min(STEPS - 1, Math.floor(share * STEPS));
  return samples[step] + (share * STEPS - step) * (samples[step + 1] - samples[step]);
}
