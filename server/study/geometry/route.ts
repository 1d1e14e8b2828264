import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import type { Route } from "../../radio/stations.js";
import { counted, fixed } from "../figures.js";
import { importCaveatsKey } from "../import-caveats.js";
import { distanceM, type Fix, fixText } from "./fixes.js";
import { joinedTracks } from "./join-tracks.js";
import { lostFixes } from "./lost-fixes.js";
import { caveatsOf, checkedPoints, MOST_POINTS, type Shapes } from "./shapes.js";
import { thinned } from "./thin.js";
import { type Track, tracksOf } from "./tracks.js";

/** A route that is written in a study. It keeps every point, so that a stored study always runs the same route. */
export function routeAsWritten(shapes: Shapes): Route {
  const caveats = caveatsOf(shapes.lines);
  return routeThrough(joinedTracks(tracksIn(shapes), caveats), caveats);
}

/** A route from a file, without its false points, and thinned if it is too long. Each change is kept as a caveat. */
export function routeFromFile(shapes: Shapes): Route {
  const caveats = caveatsOf(shapes.lines);
  const joined = joinedTracks(withoutLostFixes(tracksIn(shapes), caveats), caveats);
  return routeThrough(fewEnough(withEveryAltitude(joined, caveats), caveats), caveats);
}

function tracksIn({ lines, polygons }: Shapes): Track[] {
  if (lines.length > 0) return tracksOf(lines);
  throw new InputError(
    `it holds no line; ${polygons.length > 0 ? "a polygon goes under operatingArea" : "join its points into a path or a track"}`,
  );
}

function routeThrough(fixes: Fix[], caveats: Caveat[]): Route {
  if (fixes.every((fix) => distanceM(fix, fixes[0]) < 1e-6))
    throw new InputError("the line needs at least two different places; for one place give position");
  const points = fixes.map(({ point }) => point);
  return { type: "LineString", coordinates: checkedPoints(points, "the line"), ...importCaveatsKey(caveats) };
}

function withoutLostFixes(tracks: Track[], caveats: Caveat[]): Track[] {
  const lost = new Set(tracks.flatMap(({ fixes, recorded }) => lostFixes(fixes, recorded)));
  if (lost.size === 0) return tracks;
  const places = [...new Set([...lost].map(fixText))];
  const message = `The route leaves out ${counted(lost.size, "point")} of its file as an impossible jump: ${places.slice(0, 3).join(", ")}${places.length > 3 ? " and others" : ""}. If the radar really went there, the result does not cover it.`;
  caveats.push(caveat("route-jump-left-out", "may-understate", message));
  return tracks.map((track) => ({ ...track, fixes: track.fixes.filter((fix) => !lost.has(fix)) }));
}

/** A log may lack an altitude here and there. The higher neighbour stands in, since a higher radar sees farther. */
function withEveryAltitude(fixes: Fix[], caveats: Caveat[]): Fix[] {
  const missing = fixes.filter(({ point }) => point.length < 3).length;
  if (missing === 0 || missing >= fixes.length / 2) return fixes;
  const carried = (line: Fix[]): number[] => {
    let lastM = -Infinity;
    return line.map(({ point }) => (lastM = point[2] ?? lastM));
  };
  const [beforeM, afterM] = [carried(fixes), carried(fixes.toReversed()).reverse()];
  const message = `The route's file has no altitude at ${counted(missing, "point")}. The higher of the altitudes before and after is used there.`;
  caveats.push(caveat("route-altitudes-filled", "may-understate", message));
  return fixes.map((fix, at) => ({ ...fix, point: [fix.point[0], fix.point[1], Math.max(beforeM[at], afterM[at])] }));
}

function fewEnough(given: Fix[], caveats: Caveat[]): Fix[] {
  if (given.length <= MOST_POINTS) return given;
  const { fixes, tolerance } = thinned(given);
  const vertically = given.some(({ point }) => point[2]) ? ` and ${tolerance.verticalM} m vertically` : "";
  const message = `The route is thinned from ${fixed(given.length, 0)} points to ${fixed(fixes.length, 0)}. Each point left out is within ${tolerance.horizontalM} m of it horizontally${vertically}. Turns smaller than that are lost.`;
  caveats.push(caveat("route-thinned", "may-understate", message));
  return fixes;
}
