import { type Zippable, zipSync } from "fflate";
import { encodePalettedPng } from "../../terrain/formats/png.js";
import { wrapDeg } from "../../terrain/geodesy.js";
import { intersection } from "../analysis/contours/intersection.js";
import type { Outline, Ring } from "../analysis/contours/outline.js";
import { coarsened, emptyRaster, gridBounds, NO_DATA, type Raster } from "../analysis/raster/grid.js";
import type { Zones } from "../analysis/zones/zones.js";
import { type Scale, scaleOf } from "../study/colour-scales.js";
import type { ShapeFeature } from "./feature-json.js";
import { kmlOf } from "./kml.js";
import { type Markup, markup } from "./report/markup.js";
import { transmitterText } from "./report/parts/station-text.js";
import type { ZoneFeature } from "./zones-geojson.js";

/** Google Earth draws larger polygons wrongly or not at all, and shrinks larger pictures. */
const MOST_VERTICES = 10_000;
const MOST_PIXELS_ACROSS = 4096;

/** A raster of I/N, to lay on the ground. */
export interface Picture {
  /** The PNG's name in the KMZ. */
  file: string;
  raster: Raster;
  scale: Scale;
  /** What it shows, as a sentence. */
  text: string;
}

/** The KML, with large polygons cut into pieces, and I/N as a picture on the ground. */
export function kmzOf(zones: Zones, features: ZoneFeature[]): Uint8Array {
  const scale = scaleOf("i-over-n", zones.study.criterionDb);
  const text = `${scale.title}, from a transmitter of ${transmitterText(zones.study.transmitter)}.`;
  const picture = { file: "i-over-n.png", raster: zones.iOverN, scale, text };
  return kmzWith(features, [picture], (inPieces, overlays) => kmlOf(zones, inPieces, overlays));
}

export function kmzWith<Properties>(
  features: ShapeFeature<Properties>[],
  pictures: Picture[],
  documentOf: (features: ShapeFeature<Properties>[], overlays: Markup) => string,
): Uint8Array {
  const inPieces = features.map(({ properties, shape }) => ({
    properties,
    shape: Array.isArray(shape) ? shape.flatMap(piecesOf) : shape,
  }));
  const made = pictures.map(overlayOf);
  const files: Zippable = {
    "doc.kml": Buffer.from(documentOf(inPieces, markup`${made.map(({ overlay }) => overlay)}`)),
  };
  made.forEach(({ png }, index) => (files[pictures[index].file] = [png, { level: 0 }]));
  return zipSync(files);
}

/** Halves a polygon, between its vertices and across its longer side, until each piece is small enough. */
function piecesOf(rings: Ring[]): Outline {
  if (rings.reduce((sum, ring) => sum + ring.length / 2, 0) <= MOST_VERTICES) return [rings];
  const numbers = rings.flat();
  const [xs, ys] = [0, 1].map((axis) => [
    ...new Set(Float64Array.from(numbers.filter((_, i) => i % 2 === axis)).sort()),
  ]);
  const middleOf = (sorted: number[]): number => (sorted[(sorted.length >> 1) - 1] + sorted[sorted.length >> 1]) / 2;
  const box = (w: number, s: number, e: number, n: number): Outline => [[[w, s, e, s, e, n, w, n, w, s]]];
  const [west, south, east, north] = [xs[0] - 1, ys[0] - 1, xs.at(-1)! + 1, ys.at(-1)! + 1];
  const halves =
    xs.length > ys.length
      ? [box(west, south, middleOf(xs), north), box(middleOf(xs), south, east, north)]
      : [box(west, south, east, middleOf(ys)), box(west, middleOf(ys), east, north)];
  return halves.flatMap((half) => intersection([rings], half).flatMap(piecesOf));
}

function overlayOf({ file, raster, scale, text }: Picture): { png: Uint8Array; overlay: Markup } {
  const { title, breaks, colours, labels } = scale;
  const { grid, values } = shrunk(raster);
  const pixels = new Uint8Array(values.length);
  for (let cell = 0; cell < values.length; cell++) {
    if (values[cell] === NO_DATA) continue;
    let index = 0;
    while (values[cell] > breaks[index]) index++;
    pixels[cell] = index + 1;
  }
  const palette = ["#00000000", ...colours].map((hex) => [...Buffer.from(hex.slice(1), "hex")]);
  const [west, south, east, north] = gridBounds(grid);
  const turnDeg = wrapDeg(west) - west;
  const key = colours.map(
    (hex, index) =>
      markup`<tr><td bgcolor="${hex.slice(0, 7)}" width="24"></td><td>${index === 0 ? `up to ${labels[0]}` : `over ${labels[index - 1]}`}</td></tr>`,
  );
  const balloon = markup`<p>${text}</p><table>${key}</table>`;
  const overlay = markup`<GroundOverlay><name>${title}</name><Snippet maxLines="0"/><description>${balloon.source}</description>
    <color>b3ffffff</color><Icon><href>${file}</href></Icon>
    <LatLonBox><north>${String(north)}</north><south>${String(south)}</south><east>${String(east + turnDeg)}</east><west>${String(west + turnDeg)}</west></LatLonBox></GroundOverlay>\n`;
  return { png: encodePalettedPng(pixels, grid.width, palette), overlay };
}

/** Each pixel takes the highest of its cells. */
function shrunk(raster: Raster): Raster {
  const { width, height } = raster.grid;
  const times = Math.ceil(Math.max(width, height) / MOST_PIXELS_ACROSS);
  if (times === 1) return raster;
  const { grid, values } = emptyRaster(coarsened(raster.grid, times));
  raster.values.forEach((value, cell) => {
    const pixel = Math.floor(cell / width / times) * grid.width + Math.floor((cell % width) / times);
    values[pixel] = Math.max(values[pixel], value);
  });
  return { grid, values };
}
