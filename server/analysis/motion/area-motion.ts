import { courseBetween, enclosing, type LonLat, metresPerDegree } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import { SEA } from "../../../terrain/surface.js";
import { clamp } from "../../radio/antennas/antenna-pattern.js";
import { altitudeSpanM, type OperatingArea, type Radar } from "../../radio/stations.js";
import { placeText } from "../scene/wording.js";
import { type Area, type AreaSpot, areaVicinity } from "./area-segment.js";
import { heldAt, isShip, stancesFor, unwrapped } from "./checkpoint.js";
import type { Motion } from "./motion.js";
import type { Stance } from "./radar-state.js";

const SPOTS_ACROSS = 200;

/** The search for crossings grows with the square of this. Longer outlines were not typed or clicked. */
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
  const spotSpacingKm = Math.max(Math.sqrt(widthKm * heightKm), Math.max(widthKm, heightKm) / 5) / SPOTS_ACROSS;
  const [lonStep, latStep] = [(1000 * spotSpacingKm) / scale.east, (1000 * spotSpacingKm) / scale.north];

  const altitudesM = altitudeSpanM(radar);
  const spots: AreaSpot[] = [];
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
        spots.push({ position, altitudesM, groundM: NaN, node: [column, row] });
    }
  }
  const areaKm2 = spots.length * spotSpacingKm ** 2;
  const edges = rings.flatMap((ring) => densified(ring, lonStep / 2, latStep / 2));
  for (const edge of edges)
    edge.forEach((position, step) => spots.push({ position, altitudesM, groundM: NaN, isCorner: step === 0 }));
  const boundary = edges.flat();

  const centre: LonLat = [(west + east) / 2, (south + north) / 2];
  const radiusKm = boundary.reduce((far, point) => Math.max(far, courseBetween(centre, point).distanceKm), 0);
  const nodesApart = (spacingKm: number): number => Math.max(2, Math.floor(spacingKm / spotSpacingKm));
  const allows: Area["allows"] = (place, groundAt) =>
    booleanPointInPolygon([...place], shape) && (!isShip(radar) || groundAt(place).zone === SEA);
  const motion: Motion = {
    key: "operatingArea",
    spots,
    spotSpacingKm,
    reaches: [{ centre, radiusKm: radiusKm + spotSpacingKm }],
    placesAt(wantedKm) {
      const spacingKm = nodesApart(wantedKm) * spotSpacingKm;
      return Math.ceil(areaKm2 / spacingKm ** 2 + (widthKm + heightKm) / spacingKm);
    },
    stancesAt(wantedKm, altitudeRatio) {
      const apart = nodesApart(wantedKm);
      const spacingKm = apart * spotSpacingKm;
      const coverKm = 0.72 * spacingKm; // a hair over half the diagonal of the lattice's squares
      return {
        list: cover(radar, motion.spots, apart, coverKm, altitudeRatio),
        spacingKm,
        slackKm: coverKm + 0.72 * spotSpacingKm,
      };
    },
    vicinityOf: (stance, stances) => areaVicinity({ radar, spots: motion.spots, allows }, stance, stances),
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

/** A square lattice of stances, then more wherever a spot along an edge or a shore is still too far from one. */
function cover(radar: Radar, spots: AreaSpot[], apart: number, coverKm: number, altitudeRatio?: number): Stance[] {
  const onLattice = ({ node }: AreaSpot): boolean => node?.every((index) => index % apart === apart >> 1) ?? false;
  const covered = new Set<AreaSpot>();
  const stances: Stance[] = [];
  for (const spot of [...spots.filter(onLattice), ...spots]) {
    if (covered.has(spot)) continue;
    const [lon, lat] = spot.position;
    const { east, north } = metresPerDegree(lat);
    const around = spots.filter(
      ({ position }) => ((position[0] - lon) * east) ** 2 + ((position[1] - lat) * north) ** 2 <= (1000 * coverKm) ** 2,
    );
    for (const near of around) covered.add(near);
    stances.push(...stancesFor(radar, spot, around, altitudeRatio));
  }
  return stances;
}
