import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { wrapDeg } from "../geodesy.js";
import { Outline, type Edges } from "./outline.js";

// The "atlas" is Natural Earth's 1:10 million land, as TopoJSON. Scanning its digits is much faster than JSON.parse.

const [OPEN, CLOSE, COMMA, MINUS, ZERO] = [..."[],-0"].map((character) => character.charCodeAt(0));

interface Atlas {
  /** Quantised x and y of each point, arc after arc. */
  points: Int32Array;
  /** The index in `points` at which each arc ends. */
  arcEnds: number[];
  /** 1 for each arc that is a coast. An arc that no ring uses, or that two rings share, is not one. */
  isCoast: Uint8Array;
  scale: [number, number];
  translate: [number, number];
}

/** Reads one arc's [[x, y], [dx, dy], …] from its first bracket. Returns where the text and the points now end. */
function scanArc(text: Buffer, start: number, points: Int32Array, first: number): [number, number] {
  let count = first;
  let at = start;
  do {
    at += 2;
    for (let axis = 0; axis < 2; axis++) {
      const negative = text[at] === MINUS;
      if (negative) at++;
      let value = 0;
      for (let byte = text[at++]; byte !== COMMA && byte !== CLOSE; byte = text[at++]) value = value * 10 + byte - ZERO;
      points[count] = (count - first < 2 ? 0 : points[count - 2]) + (negative ? 0 - value : value);
      count++;
    }
  } while (text[at] === COMMA);
  return [at + 1, count];
}

function readAtlas(): Atlas {
  const text = readFileSync(createRequire(import.meta.url).resolve("world-atlas/land-10m.json"));
  const key = '},"arcs":';
  const points = new Int32Array(Math.ceil(text.length / 3));
  const arcEnds: number[] = [];
  let at = text.indexOf(key) + key.length;
  const { objects } = JSON.parse(`${text.toString("latin1", 0, at)}0}`) as {
    objects: { land: { geometries: { arcs: number[][][] }[] } };
  };
  if (text[at] !== OPEN || text[at + 2] !== OPEN) throw new Error("world-atlas's land-10m.json has a new layout");
  for (let count = 0; text[at] !== CLOSE; arcEnds.push(count)) [at, count] = scanArc(text, at + 1, points, count);
  const { transform } = JSON.parse(`{${text.toString("latin1", at + 2)}`) as { transform: Atlas };
  const isCoast = new Uint8Array(arcEnds.length);
  for (const arc of objects.land.geometries.flatMap(({ arcs }) => arcs.flat(2))) isCoast[arc < 0 ? ~arc : arc] ^= 1;
  return { points, arcEnds, isCoast, scale: transform.scale, translate: transform.translate };
}

/** The indices in `points` of the edges that touch the quantised columns from `left` to `right`. */
function edgesBetween({ points, arcEnds, isCoast }: Atlas, left: number, right: number): number[] {
  const starts: number[] = [];
  for (let arc = 0, i = 0; arc < arcEnds.length; i = arcEnds[arc++]) {
    if (isCoast[arc] === 0) continue;
    for (const last = arcEnds[arc] - 2; i < last; i += 2) {
      const from = points[i];
      const to = points[i + 2];
      if ((from >= left || to >= left) && (from <= right || to <= right)) starts.push(i);
    }
  }
  return starts;
}

const BAND_DEG = 10;

/** Natural Earth marks 0°, 0° with an island that does not exist. */
export const isNullIsland = (longitude: number, latitude: number): boolean =>
  Math.abs(longitude) < 0.02 && Math.abs(latitude) < 0.02;

function makeCoastline(atlas: Atlas): Outline {
  const { points, scale, translate } = atlas;
  const column = (longitude: number): number => Math.round((longitude - translate[0]) / scale[0]);
  const seam = column(180);
  const longitudeOf = (x: number): number => (x === seam ? 180 : x * scale[0] + translate[0]);
  const bands = new Map<number, number[]>();
  return new Outline((unwrappedWest) => {
    const west = wrapDeg(unwrappedWest);
    const band = Math.floor(west / BAND_DEG) * BAND_DEG;
    if (!bands.has(band)) bands.set(band, edgesBetween(atlas, column(band) - 1, column(band + BAND_DEG) + 1));
    const edges: Edges = [];
    for (const i of bands.get(band)!) {
      let x1 = longitudeOf(points[i]);
      let x2 = longitudeOf(points[i + 2]);
      // An edge that ends on the antimeridian may give that end the other side's longitude.
      if (Math.abs(x2 - x1) > 180) {
        if (Math.abs(x1) === 180) x1 = -x1;
        else x2 += 360 * Math.sign(x1 - x2);
      }
      const [y1, y2] = [points[i + 1] * scale[1] + translate[1], points[i + 3] * scale[1] + translate[1]];
      const isCut = Math.abs(x1) === 180 && x1 === x2;
      if (isCut || isNullIsland(x1, y1) || Math.max(x1, x2) < west || Math.min(x1, x2) > west + 1) continue;
      const shift = unwrappedWest - west;
      edges.push(x1 + shift, y1, x2 + shift, y2);
    }
    return edges;
  });
}

let outline: Outline | undefined;

/** The world's land. Lakes are land in it, except the Caspian. */
export function coastline(): Outline {
  return (outline ??= makeCoastline(readAtlas()));
}
