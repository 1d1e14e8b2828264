// An array's gain with the worst beam that its limits allow. Grating lobes put full beams far from where it is
// steered, so no envelope will do: the beams are searched by branch and bound, and every result is an upper bound.
import { LRUCache } from "lru-cache";
import { RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { clamp } from "../../../terrain/numbers.js";
import type { ArrayAntenna } from "../antennas/antenna.js";
import type { GainAlong } from "../antennas/gain.js";
import { elementGain, leakageGain, lineFactor, subArrayCycles } from "../antennas/m2101.js";

/** An array's two gains along a path, as ratios. */
export interface ArrayGains {
  /** In its own channel. Never under `leakage`, so that the radar's nearest tuning is also its worst. */
  beam: number;
  leakage: number;
}

type Range = readonly [low: number, high: number];

/** The search ends within this ratio, 0.02 dB, of the highest gain. */
const TOLERANCE = 1.0046;
/** Beams are not told apart more finely than this share of a lobe's width. */
const FINEST_LOBES = 0.002;
/** The smallest cell of the table of patches, in degrees. Each level's cells are twice those of the level before. */
const CELL_TURN_DEG = 0.25;
const CELL_ELEVATION_DEG = 1 / 32;
const MOST_CELLS = 1e6;
/** A panel that may face any way is tried at every turn, in steps of this. */
const ANY_WAY_STEP_DEG = 1;

const searches = new LRUCache<string, BeamSearch>({ max: 16 });

/** As a `GainAlong`, but with both gains. Without an azimuth, the panel faces whichever way is worst. */
export function worstBeam(
  antenna: ArrayAntenna,
  panelAzimuthDeg: number | undefined,
  panelElevationDeg: number,
): (...directions: Parameters<GainAlong>) => ArrayGains {
  const anyWay = panelAzimuthDeg === undefined;
  const key = JSON.stringify([antenna, panelElevationDeg, anyWay]);
  const search = searches.get(key) ?? new BeamSearch(antenna, panelElevationDeg, anyWay);
  searches.set(key, search);
  return (azimuthDeg, elevationDeg, azimuthSpreadDeg, elevationSpreadDeg) => {
    const turnDeg = anyWay ? 0 : Math.abs(wrapDeg(azimuthDeg - panelAzimuthDeg));
    // Trying every way takes milliseconds, so it is always kept in the table.
    return !anyWay && azimuthSpreadDeg === 0 && elevationSpreadDeg === 0
      ? search.over([turnDeg, turnDeg], [elevationDeg, elevationDeg])
      : search.tabulated(turnDeg, elevationDeg, anyWay ? 0 : azimuthSpreadDeg, elevationSpreadDeg);
  };
}

class BeamSearch {
  private readonly sinTilt: number;
  private readonly cosTilt: number;
  private readonly lines: Record<"rows" | "columns" | "subArray", (low: number, high: number) => number>;
  private readonly cells = new Map<number, ArrayGains>();

  constructor(
    private readonly antenna: ArrayAntenna,
    panelElevationDeg: number,
    private readonly anyWay: boolean,
  ) {
    this.sinTilt = -Math.sin(panelElevationDeg * RADIANS_PER_DEGREE);
    this.cosTilt = Math.cos(panelElevationDeg * RADIANS_PER_DEGREE);
    const [rows, columns, subArray] = [antenna.rows, antenna.columns, antenna.subArrayRows].map(highestLineFactor);
    this.lines = { rows, columns, subArray };
  }

  /** The highest gains in the table's cells that a patch touches. The cells are chosen to be smaller than the patch. */
  tabulated(turnDeg: number, elevationDeg: number, turnSpreadDeg: number, elevationSpreadDeg: number): ArrayGains {
    const [turnLevel, upLevel] = [
      levelOf(turnSpreadDeg / CELL_TURN_DEG),
      levelOf(elevationSpreadDeg / CELL_ELEVATION_DEG),
    ];
    const [widthDeg, heightDeg] = [CELL_TURN_DEG * (1 << turnLevel), CELL_ELEVATION_DEG * (1 << upLevel)];
    const [left, right] = [Math.max(0, turnDeg - turnSpreadDeg), Math.min(180, turnDeg + turnSpreadDeg)];
    const bottom = clamp(elevationDeg - elevationSpreadDeg + 90, 0, 180);
    const top = clamp(elevationDeg + elevationSpreadDeg + 90, 0, 180);
    if (this.cells.size > MOST_CELLS) this.cells.clear();
    const highest = { beam: 0, leakage: 0 };
    for (let row = Math.floor(bottom / heightDeg); row * heightDeg <= top; row++) {
      for (let column = Math.floor(left / widthDeg); column * widthDeg <= right; column++) {
        const key = ((row * 721 + column) * 13 + upLevel) * 13 + turnLevel;
        let cell = this.cells.get(key);
        if (cell === undefined) {
          const turns: Range = [column * widthDeg, Math.min(180, (column + 1) * widthDeg)];
          cell = this.over(turns, [row * heightDeg - 90, Math.min(90, (row + 1) * heightDeg - 90)]);
          this.cells.set(key, cell);
        }
        highest.beam = Math.max(highest.beam, cell.beam);
        highest.leakage = Math.max(highest.leakage, cell.leakage);
      }
    }
    return highest;
  }

  over(turnsDeg: Range, elevationsDeg: Range): ArrayGains {
    const highest = { beam: 0, leakage: 0 };
    this.raise(highest, turnsDeg, elevationsDeg);
    for (let turnDeg = 0; this.anyWay && turnDeg < 180; turnDeg += ANY_WAY_STEP_DEG)
      this.raise(highest, [turnDeg, turnDeg + ANY_WAY_STEP_DEG], elevationsDeg);
    return highest;
  }

  /** Raises `highest` to the gains over a patch of paths. */
  private raise(highest: ArrayGains, turnsDeg: Range, elevationsDeg: Range): void {
    const { antenna } = this;
    const [x, y, z] = this.boxOf(turnsDeg, elevationsDeg);
    const acrossDeg = Math.atan2(Math.max(0, x[1] > 0 ? y[0] : y[1]), x[1]) / RADIANS_PER_DEGREE;
    const upDeg = Math.asin(clamp(Math.max(z[0], -z[1]), 0, 1)) / RADIANS_PER_DEGREE;
    const element = elementGain(antenna, acrossDeg, upDeg);
    const subArray = this.lines.subArray(subArrayCycles(antenna, z[0]), subArrayCycles(antenna, z[1]));
    // An array factor under this raises neither gain. With a correlation, the leakage needs the factor whatever it is.
    const enough = antenna.leakageCorrelation > 0 ? 0 : highest.beam / (element * subArray);
    const array = this.highestFactor(y, z, enough);
    highest.leakage = Math.max(highest.leakage, leakageGain(antenna, element, subArray, array));
    highest.beam = Math.max(highest.beam, element * subArray * array, highest.leakage);
  }

  /** The highest array factor of any beam, toward paths within `y` and `z`; 0 if it is not over `enough`. */
  private highestFactor(y: Range, z: Range, enough: number): number {
    const { antenna, lines } = this;
    const { rowSpacingWavelengths: dz, columnSpacingWavelengths: dy } = antenna;
    const [yLobes, zLobes] = [antenna.columns * dy, antenna.rows * dz];
    const finest = Math.max(FINEST_LOBES, (yLobes * (y[1] - y[0]) + zLobes * (z[1] - z[0])) / 4);
    const boundOf = (turns: Range, elevations: Range): number => {
      const [, yb, zb] = this.boxOf(turns, elevations);
      return (
        lines.rows(dz * (z[0] - zb[1]), dz * (z[1] - zb[0])) * lines.columns(dy * (y[0] - yb[1]), dy * (y[1] - yb[0]))
      );
    };
    let [best, highest] = [enough, 0];
    const visit = (turns: Range, elevations: Range, bound: number): void => {
      const acrossLobes = (turns[1] - turns[0]) * RADIANS_PER_DEGREE * (yLobes + zLobes * Math.abs(this.sinTilt));
      const upLobes = (elevations[1] - elevations[0]) * RADIANS_PER_DEGREE * (yLobes + zLobes);
      if (bound <= enough) return;
      // A box that is not divided counts with its bound, so the result is never too low.
      if (bound <= best * TOLERANCE) return void (highest = Math.max(highest, bound));
      if (Math.max(acrossLobes, upLobes) <= finest) return void (highest = Math.max(highest, (best = bound)));
      const parts = halves(acrossLobes > upLobes ? turns : elevations).map((half): [Range, Range, number] =>
        acrossLobes > upLobes ? [half, elevations, boundOf(half, elevations)] : [turns, half, boundOf(turns, half)],
      );
      const first = parts[0][2] >= parts[1][2] ? 0 : 1;
      visit(...parts[first]);
      visit(...parts[1 - first]);
    };
    const turns: Range = [-antenna.maxSteerDeg, antenna.maxSteerDeg];
    const elevations: Range = [antenna.minBeamElevationDeg, antenna.maxBeamElevationDeg];
    visit(turns, elevations, boundOf(turns, elevations));
    return highest;
  }

  /** The ranges of `inPanelFrame` over ranges of its two angles. */
  private boxOf(turnsDeg: Range, elevationsDeg: Range): [x: Range, y: Range, z: Range] {
    const { sinTilt, cosTilt } = this;
    const [flat, rise] = [cosines(elevationsDeg), sines(elevationsDeg)];
    const level = times(flat, cosines(turnsDeg));
    return [mix(level, cosTilt, rise, -sinTilt), times(flat, sines(turnsDeg)), mix(rise, cosTilt, level, sinTilt)];
  }
}

const levelOf = (cells: number): number => (cells < 2 ? 0 : Math.min(12, 31 - Math.clz32(cells)));

function halves([low, high]: Range): Range[] {
  return [
    [low, (low + high) / 2],
    [(low + high) / 2, high],
  ];
}

/** For angles within ±180°. */
function cosines([lowDeg, highDeg]: Range): Range {
  const nearestDeg = Math.max(0, lowDeg, -highDeg);
  return [Math.cos(Math.max(-lowDeg, highDeg) * RADIANS_PER_DEGREE), Math.cos(nearestDeg * RADIANS_PER_DEGREE)];
}

/** For angles from −90° to 180°. */
const sines = ([lowDeg, highDeg]: Range): Range => cosines([lowDeg - 90, highDeg - 90]);

/** `factor` is never negative. */
function times(factor: Range, [low, high]: Range): Range {
  return [low * factor[low < 0 ? 1 : 0], high * factor[high < 0 ? 0 : 1]];
}

function mix(one: Range, weight: number, other: Range, otherWeight: number): Range {
  const [end, otherEnd] = [weight < 0 ? 1 : 0, otherWeight < 0 ? 1 : 0];
  return [weight * one[end] + otherWeight * other[otherEnd], weight * one[1 - end] + otherWeight * other[1 - otherEnd]];
}

/** The highest `lineFactor` over a range of cycles: at one of its ends, or at the top of a lobe between them. */
function highestLineFactor(count: number): (low: number, high: number) => number {
  // Side lobe k lies between the nulls at k/count and (k + 1)/count. The lobes fall toward the middle of a cycle.
  const tops = Array.from({ length: count }, (_, lobe) => {
    let [low, high] = [lobe / count, (lobe + 1) / count];
    while (high - low > 1e-10) {
      const third = (high - low) / 3;
      if (lineFactor(count, low + third) < lineFactor(count, high - third)) low += third;
      else high -= third;
    }
    return low;
  });
  const heights = tops.map((cycles) => lineFactor(count, cycles));
  return (from, to) => {
    const whole = Math.floor(from);
    const [low, high] = [from - whole, to - whole];
    if (count === 1 || high >= 1) return count;
    const [lowLobe, highLobe] = [Math.floor(low * count), Math.floor(high * count)];
    const [first, last] = [
      tops[lowLobe] >= low ? lowLobe : lowLobe + 1,
      tops[highLobe] <= high ? highLobe : highLobe - 1,
    ];
    const inside = first <= last ? Math.max(heights[first], heights[last]) : 0;
    return Math.max(inside, lineFactor(count, low), lineFactor(count, high));
  };
}
