// What else would let an application keep its power: a turn of its antenna, or a lower mast.
import { compassDeg, courseBetween, type LonLat } from "../../../../terrain/geodesy.js";
import { rounded } from "../../../../terrain/numbers.js";
import type { Steps } from "../../aggregate/steps.js";
import type { Application } from "./application.js";
import type { Trial } from "./trial.js";

/** In tenths of a degree: close together within a dish's main lobe, and wider apart in its side lobes. */
const TURNS = [4, 8, 13, 20, 30, 45, 70, 100, 150, 220, 330, 480, 700, 1000, 1400, 1800];
const LOWEST_MAST_M = 3;
const HEIGHTS_TRIED = 12;

/** The least whole number over `failing` that passes, given that `passing` does. */
function* leastPassing(failing: number, passing: number, passes: (count: number) => Steps<boolean>): Steps<number> {
  let [low, high] = [failing, passing];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (yield* passes(middle)) high = middle;
    else low = middle;
  }
  return high;
}

/** An antenna without an azimuth is taken to point at the radar, so its turn starts from `radarPosition`. */
export function* leastTurn(trial: Trial, radarPosition: LonLat): Steps<Application["turn"]> {
  const { site, transmitter } = trial.station;
  if (["isotropic", "f1336-omni"].includes(transmitter.antenna.pattern)) return undefined;
  const fromDeg = transmitter.azimuthDeg ?? courseBetween(site.position, radarPosition).azimuthDeg;
  const azimuthDeg = (tenths: number): number => rounded(compassDeg(fromDeg + tenths / 10), 1) % 360;
  for (const [index, tenths] of TURNS.entries()) {
    const found: number[] = [];
    for (const way of [1, -1]) {
      const passes = (count: number): Steps<boolean> =>
        trial.passesWith({ azimuthDeg: azimuthDeg(way * count), offAxisDeg: undefined });
      if (yield* passes(tenths)) found.push(way * (yield* leastPassing(TURNS[index - 1] ?? 0, tenths, passes)));
    }
    const [least] = found.sort((one, other) => Math.abs(one) - Math.abs(other));
    if (least !== undefined) return { azimuthDeg: azimuthDeg(least), turnDeg: least / 10 };
  }
  return undefined;
}

export function* leastLowering(trial: Trial): Steps<Application["lowering"]> {
  const { transmitter, tiltDegAt } = trial.station;
  const { heightM = 0 } = transmitter;
  const mostTenths = Math.floor(10 * (heightM - LOWEST_MAST_M) + 1e-9);
  const lowerM = (tenths: number): number => rounded(heightM - tenths / 10, 3);
  const passes = (tenths: number): Steps<boolean> =>
    trial.passesWith({ heightM: lowerM(tenths), ...(tiltDegAt && { elevationDeg: tiltDegAt(lowerM(tenths)) }) });
  for (let failing = 0; failing < mostTenths;) {
    const tenths = Math.min(mostTenths, failing + Math.ceil(mostTenths / HEIGHTS_TRIED));
    if (yield* passes(tenths)) {
      const least = yield* leastPassing(failing, tenths, passes);
      return { heightM: lowerM(least), loweringM: least / 10 };
    }
    failing = tenths;
  }
  return undefined;
}
