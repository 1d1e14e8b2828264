import { type CacheOptions, keptAnswer } from "../cache-folder.js";
import type * as Proj from "../gdal/proj.js";
import { commonCrs } from "./common-crs.js";
import { type Crs, CrsError, type Extent, type Projection, type Vertical } from "./crs.js";
import { distanceM, type Fit, fitProjection, fittedProjection, pointsIn } from "./fitted-projection.js";

// PROJ decides on every CRS but the common ones. Its answers are kept in the cache, so it starts once for a DEM.

const WGS84_RADIUS_M = 6_378_137;
const LIKE_WGS84_M = 2;
/** Methods that some programs, and some releases of PROJ, compute on a sphere, and others on the CRS's ellipsoid. */
const SPHERE_OR_ELLIPSOID = /METHOD\["(Equidistant Cylindrical|Lambert Azimuthal Equal Area \(Spherical\))"/;

const proj = (): Promise<typeof Proj> => import("../gdal/proj.js");

/** PROJ's reading of a CRS as WKT 2; empty if it knows none. */
function wktOf(source: Proj.CrsSource, options: CacheOptions): Promise<string> {
  return keptAnswer(source, options, async () => (await proj()).wktOf(source));
}

function verticalIn(wkt: string): Vertical {
  const axis = /AXIS\["([^"]*)",(up|down),(?:ORDER\[\d\],)?LENGTHUNIT\["[^"]*",([\d.e-]+)/.exec(wkt);
  if (axis === null) return {};
  return { metresPerUnit: Number(axis[3]) * (axis[2] === "up" ? 1 : -1), ellipsoidal: /ellipsoid/i.test(axis[1]) };
}

/** What the CRS with this EPSG code says of heights; nothing if the code is not known. */
export async function verticalOf(code: number, options: CacheOptions): Promise<Vertical> {
  return verticalIn(await wktOf(`EPSG:${code}`, options));
}

interface Placement {
  /** Whether the coordinates can be taken as longitude and latitude on WGS 84. */
  plain: boolean;
  /** Whether PROJ applies a datum shift here. */
  shifted: boolean;
  fit?: Fit;
}

async function placementOf(wkt: string, extent: Extent): Promise<Placement> {
  const { projectionOf } = await proj();
  const exact = await projectionOf(wkt);
  // PROJ knows no shift to a datum that has no name, and so leaves longitude and latitude as they are.
  const unshifted = await projectionOf(wkt, "+proj=longlat +a=6378100 +rf=298");
  const points = pointsIn(extent, [0.3, 0.5, 0.7]);
  const middle = points[4];
  return {
    plain: points.every((point) => distanceM(exact.toLonLat(...point), point) < LIKE_WGS84_M),
    shifted: wkt.includes("BOUNDCRS") || distanceM(exact.toLonLat(...middle), unshifted.toLonLat(...middle)) > 0.01,
    fit: fitProjection(exact, extent),
  };
}

/** The CRS of a DEM that lies within `extent`. Undefined if it is a local grid, which is not tied to the Earth. */
export async function readCrs(source: Proj.CrsSource, extent: Extent, options: CacheOptions): Promise<Crs | undefined> {
  const code = typeof source === "string" ? /^\s*(?:EPSG:\s*)?(\d+)\s*$/i.exec(source)?.[1] : undefined;
  const common = commonCrs(Number(code));
  if (common !== undefined) return common;
  const wkt = await wktOf(source, options);
  if (wkt === "" && code !== undefined) throw new CrsError(`the EPSG code ${code} is not known`);
  if (wkt.startsWith("ENGCRS") || (wkt === "" && typeof source !== "string")) return undefined;
  const identifier = /ID\["(\w+)",(\d+)\]\]$/.exec(wkt)?.slice(1).join(":");
  const title = /CRS\["(?!unknown|unnamed)([^"]*)"/i.exec(wkt.replace(/(BASEGEOGCRS|TARGETCRS).*/, ""))?.[1];
  const name = identifier ?? title ?? (typeof source === "string" ? source.trim().slice(0, 200) : "user-defined");
  // GDAL says "unretrievable" where it has put WGS 84 in place of an ellipsoid that it does not know.
  if (!/(PROJ|GEOG)CRS\[/.test(wkt) || wkt.includes("unretrievable"))
    throw new CrsError(`${name} is not a CRS that can be applied`);

  const { plain, shifted, fit } = await keptAnswer([wkt, extent], options, () => placementOf(wkt, extent));
  let projection: Projection | undefined;
  if (!plain) projection = fit ? fittedProjection(fit) : await (await proj()).projectionOf(wkt);
  const isProjected = wkt.includes("PROJCRS[");
  const unit = Number(
    (isProjected ? /AXIS\[.*?LENGTHUNIT\["[^"]*",([\d.e-]+)/ : /AXIS\[.*?ANGLEUNIT\["[^"]*",([\d.e-]+)/).exec(wkt)?.[1],
  );
  const [, radiusM, flattening] = /ELLIPSOID\["[^"]*",([\d.]+),([\d.]+)/.exec(wkt) ?? [];
  return {
    name,
    projection,
    fullCircle: isProjected || plain ? undefined : Math.round((2 * Math.PI) / unit),
    inFeet: isProjected && Math.abs(unit - 0.3048) < 1e-4,
    datumUnknown: !shifted && Math.abs(Number(radiusM) - WGS84_RADIUS_M) > 3,
    ambiguous: SPHERE_OR_ELLIPSOID.test(wkt) && Number(flattening) > 0,
    ...verticalIn(wkt),
  };
}
