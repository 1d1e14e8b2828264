// GeoPackage and Shapefile: a layer for each kind of feature, and the caveats beside them.
import { zipSync } from "fflate";
import type { Caveat } from "../../terrain/caveat.js";
import { type VectorLayer, writeVector } from "../../terrain/gdal/write-vector.js";
import { collectionBytes, type ShapeFeature } from "./feature-json.js";

type KindOfFeature = ShapeFeature<{ kind: string }>;

/** A Shapefile's names have at most 10 letters, and its texts at most 254 bytes. */
const SHORT_NAMES: Record<string, string> = {
  thresholdDb: "thresh_db",
  areaKm2: "area_km2",
  maxRangeKm: "range_km",
  transmitter: "tx",
  maxCorners: "max_corner",
  addedAreaKm2: "added_km2",
  addedPercent: "added_pct",
  landAreaKm2: "land_km2",
  seaAreaKm2: "sea_km2",
  radiusKm: "radius_km",
};
const MOST_BYTES = 254;

function layersOf(
  features: KindOfFeature[],
  field: (name: string, value: unknown) => [string, unknown],
): VectorLayer[] {
  const layers = new Map<string, ShapeFeature<object>[]>();
  for (const { properties, shape } of features) {
    const type = Array.isArray(shape) ? "Polygon" : shape.type.replace("Multi", "");
    // One layer holds one type of geometry, and a radar may be a point, a route or an area.
    const suffix = properties.kind === "radar" ? { LineString: "_route", Polygon: "_area" }[type] : undefined;
    const key = `${properties.kind.replaceAll("-", "_")}${suffix ?? ""} ${type === "Point" ? type : `Multi${type}`}`;
    const plain = Object.entries(properties).filter(([, value]) => typeof value !== "object");
    const feature = { shape, properties: Object.fromEntries(plain.map(([name, value]) => field(name, value))) };
    layers.set(key, [...(layers.get(key) ?? []), feature]);
  }
  return [...layers].map(([key, some]) => {
    const [name, geometryType] = key.split(" ");
    return { name, geometryType, geoJson: Buffer.concat(collectionBytes(some)) };
  });
}

/** `credits` go in the table of caveats too. */
export async function geoPackageOf(
  features: KindOfFeature[],
  caveats: Caveat[],
  credits: string[],
): Promise<Uint8Array> {
  const rows = [...caveats, ...credits.map((message) => ({ code: "credit", effect: "note", message }))];
  const table = rows.map((properties) => ({ type: "Feature", properties, geometry: null }));
  const geoJson = Buffer.from(JSON.stringify({ type: "FeatureCollection", features: table }));
  const layers = [
    ...layersOf(features, (name, value) => [name, value]),
    { name: "caveats", geometryType: "NONE", geoJson },
  ];
  return (await writeVector(layers, "gpkg"))["layers.gpkg"];
}

/** `heading` and `credits` open and close caveats.txt. */
export async function shapefileZipOf(
  features: KindOfFeature[],
  caveats: Caveat[],
  { heading, credits }: { heading: string[]; credits: string[] },
): Promise<Uint8Array> {
  const layers = layersOf(features, (name, value) => [
    SHORT_NAMES[name] ?? name,
    typeof value === "string" ? withinBytes(value) : value,
  ]);
  const used = new Set(features.flatMap(({ properties }) => Object.keys(properties)));
  const lines = [
    ...[...heading, ""],
    ...(caveats.length === 0 ? ["There are no caveats."] : caveats.map((one) => `[${one.effect}] ${one.message}`)),
    ...["", "Short field names:"],
    ...Object.entries(SHORT_NAMES).flatMap(([long, short]) => (used.has(long) ? `${short} = ${long}` : [])),
    ...["", ...credits, ""],
  ];
  return zipSync({ ...(await writeVector(layers, "shp")), "caveats.txt": Buffer.from(`\ufeff${lines.join("\r\n")}`) });
}

function withinBytes(text: string): string {
  if (Buffer.byteLength(text) <= MOST_BYTES) return text;
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(MOST_BYTES - 3));
  return `${text.slice(0, read)}...`;
}
