import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import { counted } from "../figures.js";
import { distanceM, type Fix, fixText, lengthText, median, ofLegs, secondsBetween } from "./fixes.js";
import type { Track } from "./tracks.js";

/** Lines whose ends are this close are always one route. */
const NEAR_M = 2000;
/** A log may also have missed a fix or two between its tracks, over at most this distance. */
const WIDEST_GAP_M = 25_000;
/** A leg is a pause in a log if it is longer than `NEAR_M`, and takes this many times the usual time. */
const PAUSE_RATIO = 20;

/** One line from a file's lines. No long leg is invented between lines that do not belong together. */
export function joinedTracks(given: Track[], caveats: Caveat[]): Fix[] {
  const tracks = inOrderOfTime(loggedOrPlanned(given, caveats));
  const apart = tracks.findIndex((track, index) => index > 0 && !nearlyMeet(tracks[index - 1], track));
  if (apart > 0) {
    const [one, other] = [apart - 1, apart].map((index) => given.indexOf(tracks[index]) + 1);
    throw new InputError(
      `it holds ${given.length} lines, and line ${other} does not start where line ${one} ends, but ${lengthText(gapM(tracks[apart - 1], tracks[apart]))} away; keep one, or give each to a radar of its own`,
    );
  }
  const fixes = tracks.flatMap(({ fixes: [first, ...rest] }) => [{ ...first, afterBreak: true }, ...rest]);
  caveats.push(...gapCaveats(fixes));
  return fixes;
}

function gapM(one: Track, next: Track): number {
  return distanceM(one.fixes.at(-1)!, next.fixes[0]);
}

function nearlyMeet(one: Track, next: Track): boolean {
  const legsM = [...ofLegs(one.fixes.slice(-2), distanceM), ...ofLegs(next.fixes.slice(0, 2), distanceM)];
  const missedM = one.recorded && next.recorded ? Math.min(WIDEST_GAP_M, 3 * Math.max(0, ...legsM)) : 0;
  return gapM(one, next) <= Math.max(NEAR_M, missedM);
}

function inOrderOfTime(tracks: Track[]): Track[] {
  if (tracks.some(({ fixes }) => fixes[0].timeS === undefined)) return tracks;
  return tracks.toSorted((one, other) => one.fixes[0].timeS! - other.fixes[0].timeS!);
}

/** A plotter saves the planned route beside the track that was sailed. The track is used, unless it is a mere start. */
function loggedOrPlanned(tracks: Track[], caveats: Caveat[]): Track[] {
  const kinds = [true, false].map((recorded) => tracks.filter((track) => track.recorded === recorded));
  const isOneLine = tracks.every((track, index) => index === 0 || gapM(tracks[index - 1], track) === 0);
  if (isOneLine || kinds.some((kind) => kind.length === 0)) return tracks;
  const [loggedM, plannedM] = kinds.map((kind) =>
    kind.flatMap(({ fixes }) => ofLegs(fixes, distanceM)).reduce((sum, legM) => sum + legM, 0),
  );
  const names = [`recorded track (${lengthText(loggedM)})`, `planned route (${lengthText(plannedM)})`];
  const used = plannedM > 2 * loggedM ? 1 : 0;
  const message = `The route's file holds a ${names[used]}, which is used, and a ${names[1 - used]}, which is left out. To cover both, save each in a file, and give each to a radar of its own.`;
  caveats.push(caveat("route-line-left-out", "may-understate", message));
  return kinds[used];
}

function gapCaveats(fixes: Fix[]): Caveat[] {
  const usualS = median(ofLegs(fixes, secondsBetween).filter((seconds) => seconds > 0));
  const gaps = fixes.slice(1).flatMap((to, leg) => {
    const [from, lengthM] = [fixes[leg], distanceM(fixes[leg], to)];
    const isPause = lengthM > NEAR_M && secondsBetween(from, to) > PAUSE_RATIO * usualS;
    return isPause || (to.afterBreak && lengthM >= 0.5) ? [{ from, lengthM }] : [];
  });
  if (gaps.length === 0) return [];
  const { from, lengthM } = gaps.reduce((longest, gap) => (gap.lengthM > longest.lengthM ? gap : longest));
  const joined = `The route's file has ${counted(gaps.length, "gap")}, crossed in a straight line. The longest is ${lengthText(lengthM)}, from ${fixText(from)}.`;
  return lengthM > NEAR_M
    ? [caveat("route-joined", "may-understate", `${joined} The radar may have gone another way there.`)]
    : [caveat("route-joined", "note", joined)];
}
