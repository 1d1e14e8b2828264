import { type LonLat, metresPerDegree } from "../../../terrain/geodesy.js";
import { altitudeSpanM, type Radar } from "../../radio/stations.js";
import { type Checkpoint, extentOf, heldAt, summitOf, surfaceState } from "./checkpoint.js";
import type { RadarState, RadarStates } from "./radar-state.js";
import { type GroundAt, type Segment, withinBand } from "./segment.js";

export interface AreaCheckpoint extends Checkpoint {
  /** Its column and row among the inner checkpoints; absent on the boundary. */
  node?: [number, number];
  isCorner?: boolean;
}

export interface Area {
  radar: Radar;
  checkpoints: AreaCheckpoint[];
  /** Whether the radar can be at a place. */
  allows(place: LonLat, groundAt: GroundAt): boolean;
}

interface Square {
  centre: LonLat;
  halfKm: number;
  /** The checkpoints of the parent square, until they are first filtered to this one. */
  checkpoints: AreaCheckpoint[];
}

/** The part of an area that belongs to one of its positions. */
interface Share extends Area {
  owns(square: Square): boolean;
}

// In half sides from a square's centre. A straight edge that cuts a square leaves one of its corners in the area.
const CORNERS = [
  [-1, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
];
const TRIED = [[0, 0], [0, -1], [-1, 0], [1, 0], [0, 1], ...CORNERS];

/** The part of an area that is nearer to one of its positions than to any other. */
export function areaSegment(area: Area, radarState: RadarState, { list, slackKm }: RadarStates): Segment {
  let rivalsKm: [number, number][] | undefined;
  const owns = ({ centre, halfKm }: Square): boolean => {
    rivalsKm ??= [...new Set(list.map(({ position }) => position))]
      .map((position) => offsetKm(radarState.position, position))
      .filter(([x, y]) => Math.hypot(x, y) < 3 * slackKm);
    const [east, north] = offsetKm(radarState.position, centre);
    // Some corner must lie on this side of the line halfway to each rival. The margin allows for the Earth's curve.
    return rivalsKm.every(
      ([x, y]) => east * x + north * y - halfKm * (Math.abs(x) + Math.abs(y)) <= 0.51 * (x * x + y * y),
    );
  };
  return segmentOf(
    { ...area, owns },
    { centre: radarState.position, halfKm: slackKm, checkpoints: area.checkpoints },
    radarState,
    slackKm,
  );
}

function segmentOf(area: Share, square: Square, radarState: RadarState, slackKm: number): Segment {
  const parts: Segment["parts"] = (layer, groundAt) => {
    square.checkpoints = checkpointsIn(square);
    const halfKm = square.halfKm / 2;
    return CORNERS.flatMap(([east, north]) => {
      const centre = moved(square.centre, east * halfKm, north * halfKm);
      return partIn(area, { centre, halfKm, checkpoints: square.checkpoints }, layer, groundAt) ?? [];
    });
  };
  const positions: Segment["positions"] = ({ levelM }) => {
    const checkpoints = (square.checkpoints = checkpointsIn(square)).filter(({ position }) =>
      area.owns({ ...square, centre: position, halfKm: 0 }),
    );
    const edge = checkpoints.filter(({ node }) => node === undefined);
    const onEdge = edge.find(({ isCorner }) => isCorner) ?? edge.at(edge.length >> 1);
    const places = [radarState, ...(onEdge ? [onEdge] : []), ...summitOf(radarState.flies ? [] : checkpoints)];
    return places.map(({ position }) => heldAt(area.radar, position, levelM));
  };
  return { radarState, slackKm, parts, positions };
}

function partIn(area: Share, square: Square, layer: RadarState, groundAt: GroundAt): Segment | undefined {
  if (!area.owns(square)) return undefined;
  const { centre, halfKm } = square;
  const checkpoints = (square.checkpoints = checkpointsIn(square));
  const tried = TRIED.map(([east, north]) => moved(centre, east * halfKm, north * halfKm));
  const position = tried.find((place) => area.allows(place, groundAt)) ?? checkpoints.at(0)?.position;
  if (position === undefined) return undefined;
  const groundM = groundAt(position).heightM;
  const groundsM = checkpoints.map((checkpoint) => checkpoint.groundM);
  const [lowestM, highestM] = extentOf([groundM, ...groundsM]);
  const radarState = layer.flies
    ? withinBand(layer, position, [lowestM, altitudeSpanM(area.radar)![1]], highestM)
    : surfaceState(area.radar, position, groundM, groundsM);
  const [eastKm, northKm] = offsetKm(centre, position);
  return (
    radarState && segmentOf(area, square, radarState, Math.hypot(Math.abs(eastKm) + halfKm, Math.abs(northKm) + halfKm))
  );
}

function moved([longitude, latitude]: LonLat, eastKm: number, northKm: number): LonLat {
  const { east, north } = metresPerDegree(latitude);
  return [longitude + (1000 * eastKm) / east, latitude + (1000 * northKm) / north];
}

function offsetKm(from: LonLat, to: LonLat): [number, number] {
  const { east, north } = metresPerDegree(from[1]);
  return [((to[0] - from[0]) * east) / 1000, ((to[1] - from[1]) * north) / 1000];
}

function checkpointsIn({ centre, halfKm, checkpoints }: Square): AreaCheckpoint[] {
  const [west, south] = moved(centre, -halfKm, -halfKm);
  const [east, north] = moved(centre, halfKm, halfKm);
  return checkpoints.filter(
    ({ position }) => position[0] >= west && position[0] <= east && position[1] >= south && position[1] <= north,
  );
}
