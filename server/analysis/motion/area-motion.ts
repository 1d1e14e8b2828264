import { courseBetween, enclosing, type LonLat, metresPerDegree } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { clamp } from "../../../terrain/numbers.js";
import { SEA } from "../../../terrain/surface.js";
import { altitudeSpanM, type OperatingArea, type Radar } from "../../radio/stations.js";
import { placeText } from "../scene/wording.js";
import { type Area, type AreaCheckpoint, areaSegment } from "./area-segment.js";
import { heldAt, isShip, statesFor, unwrapped } from "./checkpoint.js";
import type { Motion } from "./motion.js";
import type { RadarState } from "./radar-state.js";

const CHECKPOINTS_ACROSS = 200;

/** Longer outlines are not checked for crossings: the time grows as the square, and they are not drawn by hand. */
const MOST_CORNERS_CHECKED = 1000;

/** An area's edges are straight in longitude and latitude, as GeoJSON has them. */
export async function areaMotion(
  radar: Radar,
  area: OperatingArea,
  nearLongitude: number,
  field: string,
): Promise<Motion> {
  const { booleanPointInPolygon, kinks, polygon } = await import("@turf/turf");
  const anchor = unwrapped(area.coordinates[0][0], nearLongitude)[0];
  const rings = area.coordinates.map((ring) => ring.map((point) => unwrapped(point, anchor)));
  const [west, south, east, north] = enclosing(rings[0].map(([lon, lat]) => [lon, lat, lon, lat]));
  const scale = metresPerDegree(Math.min(north, Math.max(south, 0))); // where a degree of longitude is longest
  const [widthKm, heightKm] = [((east - west) * scale.east) / 1000, ((north - south) * scale.north) / 1000];
  const checkpointSpacingKm =
    Math.max(Math.sqrt(widthKm * heightKm), Math.max(widthKm, heightKm) / 5) / CHECKPOINTS_ACROSS;
  const [lonStep, latStep] = [(1000 * checkpointSpacingKm) / scale.east, (1000 * checkpointSpacingKm) / scale.north];

  const altitudesM = altitudeSpanM(radar);
  const checkpoints: AreaCheckpoint[] = [];
  const shape = polygon(rings.map((ring) => ring.map((point) => [...point])));
  // Corners given out of order make a bow tie, which leaves out half of what was meant.
  const [crossing] =
    rings[0].length > MOST_CORNERS_CHECKED ? [] : kinks(polygon([shape.geometry.coordinates[0]])).features;
  if (crossing !== undefined) {
    const [longitude, latitude] = crossing.geometry.coordinates;
    throw new InputError(
      `its outline crosses itself at ${placeText([longitude, latitude])}; give the corners in order round the area`,
      `${field}.operatingArea`,
    );
  }
  for (let row = 0; south + row * latStep <= north; row++) {
    for (let column = 0; west + column * lonStep <= east; column++) {
      const position: LonLat = [west + column * lonStep, south + row * latStep];
      if (booleanPointInPolygon([...position], shape))
        checkpoints.push({ position, altitudesM, groundM: NaN, node: [column, row] });
    }
  }
  const areaKm2 = checkpoints.length * checkpointSpacingKm ** 2;
  const edges = rings.flatMap((ring) => densified(ring, lonStep / 2, latStep / 2));
  for (const edge of edges)
    edge.forEach((position, step) => checkpoints.push({ position, altitudesM, groundM: NaN, isCorner: step === 0 }));
  const boundary = edges.flat();

  const centre: LonLat = [(west + east) / 2, (south + north) / 2];
  const radiusKm = boundary.reduce((far, point) => Math.max(far, courseBetween(centre, point).distanceKm), 0);
  const nodesApart = (spacingKm: number): number => Math.max(2, Math.floor(spacingKm / checkpointSpacingKm));
  const allows: Area["allows"] = (place, groundAt) =>
    booleanPointInPolygon([...place], shape) && (!isShip(radar) || groundAt(place).zone === SEA);
  const motion: Motion = {
    key: "operatingArea",
    checkpoints,
    checkpointSpacingKm,
    reaches: [{ centre, radiusKm: radiusKm + checkpointSpacingKm }],
    placesAt(wantedKm) {
      const spacingKm = nodesApart(wantedKm) * checkpointSpacingKm;
      return Math.ceil(areaKm2 / spacingKm ** 2 + (widthKm + heightKm) / spacingKm);
    },
    statesAt(wantedKm, altitudeRatio) {
      const apart = nodesApart(wantedKm);
      const spacingKm = apart * checkpointSpacingKm;
      const coverKm = 0.72 * spacingKm; // just over half the diagonal of the lattice's squares
      return {
        list: cover(radar, motion.checkpoints, apart, coverKm, altitudeRatio),
        spacingKm,
        slackKm: coverKm + 0.72 * checkpointSpacingKm,
      };
    },
    segmentOf: (radarState, radarStates) =>
      areaSegment({ radar, checkpoints: motion.checkpoints, allows }, radarState, radarStates),
    spansAt: (latitude) => spansAt(rings, latitude),
    anyAt({ position, groundM }, random) {
      if (altitudesM === undefined) return heldAt(radar, position, undefined);
      // Half are at the top of the band, which sees farthest, and a quarter at its floor.
      const lowM = Math.max(groundM, altitudesM[0]);
      return heldAt(radar, position, lowM + clamp(4 * random() - 1, 0, 1) * (altitudesM[1] - lowM));
    },
  };
  return motion;
}

function spansAt(rings: LonLat[][], latitude: number): number[][] {
  const crossings = rings.flatMap((ring) =>
    ring.slice(1).flatMap(([toLon, toLat], i) => {
      const [lon, lat] = ring[i];
      return lat > latitude === toLat > latitude ? [] : lon + ((latitude - lat) / (toLat - lat)) * (toLon - lon);
    }),
  );
  return crossings.sort((a, b) => a - b).flatMap((west, i) => (i % 2 === 0 ? [[west, crossings[i + 1]]] : []));
}

/** For each edge, close-set places along it, from its first corner. */
function densified(ring: LonLat[], lonStep: number, latStep: number): LonLat[][] {
  return ring.slice(1).map(([toLon, toLat], i) => {
    const [lon, lat] = ring[i];
    const steps = Math.ceil(Math.hypot((toLon - lon) / lonStep, (toLat - lat) / latStep));
    return Array.from({ length: steps }, (_, k): LonLat => [
      lon + (k / steps) * (toLon - lon),
      lat + (k / steps) * (toLat - lat),
    ]);
  });
}

/** A square lattice of positions, plus one at each checkpoint that the lattice leaves uncovered, as along an edge. */
function cover(
  radar: Radar,
  checkpoints: AreaCheckpoint[],
  apart: number,
  coverKm: number,
  altitudeRatio?: number,
): RadarState[] {
  const onLattice = ({ node }: AreaCheckpoint): boolean =>
    node?.every((index) => index % apart === apart >> 1) ?? false;
  const covered = new Set<AreaCheckpoint>();
  const radarStates: RadarState[] = [];
  for (const checkpoint of [...checkpoints.filter(onLattice), ...checkpoints]) {
    if (covered.has(checkpoint)) continue;
    const [lon, lat] = checkpoint.position;
    const { east, north } = metresPerDegree(lat);
    const around = checkpoints.filter(
      ({ position }) => ((position[0] - lon) * east) ** 2 + ((position[1] - lat) * north) ** 2 <= (1000 * coverKm) ** 2,
    );
    for (const near of around) covered.add(near);
    radarStates.push(...statesFor(radar, checkpoint, around, altitudeRatio));
  }
  return radarStates;
}
