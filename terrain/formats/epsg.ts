import { createRequire } from "node:module";
import { CrsError } from "./crs.js";
import { hasDatumShift } from "./projection.js";

// geotiff-geokeys-to-proj4 has EPSG's codes too, but it leaves out most datum shifts (90 m in Britain, 170 m in
// Switzerland) and misplaces several projections altogether.

export interface EpsgEntry {
  /** A PROJ string, with a datum shift where one is known. */
  definition: string;
  /** Of a geographic CRS. */
  degreesPerUnit: number;
}

const DATUM_TERMS = /\+(ellps|datum|a|b|rf|R|towgs84|nadgrids)=\S+/g;
// Methods that a PROJ string only approximates, by hundreds of metres or more.
const INEXACT = /PROJECTION\["(Modified_Azimuthal|Lambert_Conic_Near|Guam)/i;

function readEntry(code: number): { proj4?: string | null; wkt?: string | null; kind: string } | undefined {
  try {
    return createRequire(import.meta.url)(`epsg-index/s/${code}.json`) as ReturnType<typeof readEntry>;
  } catch {
    return undefined;
  }
}

export function lookUpEpsg(code: number): EpsgEntry {
  const entry = readEntry(code);
  if (entry === undefined) throw new CrsError(`the EPSG code ${code} is not known`);
  const [proj4, wkt] = [entry.proj4 ?? "", entry.wkt ?? ""];
  if (!/\+proj=(?!geocent)/.test(proj4) || INEXACT.test(wkt))
    throw new CrsError(`EPSG:${code} is not a CRS that can be applied`);
  let definition = proj4.replace(/\+(type|vunits|vto_meter|geoidgrids|geoid_crs)=\S+|\+no_defs/g, "");
  const geographic =
    /UNIT\["[^"]*",([\d.]+),AUTHORITY\["EPSG","91\d\d"\]\],(?:AXIS\[[^\]]*\],)*AUTHORITY\["EPSG","(\d+)"/.exec(wkt);
  const spheroid = /SPHEROID\["[^"]*",([\d.]+),([\d.]+)/.exec(wkt);
  const onSphere = /\+nadgrids=@null|\+R=/.test(definition);
  if (geographic && spheroid && !onSphere && hasDatumShift(Number(geographic[2])))
    definition = `${definition.replace(DATUM_TERMS, "")} +datum=EPSG_${geographic[2]} +a=${spheroid[1]} +rf=${spheroid[2]}`;
  return {
    definition: definition.replace(/\+nadgrids=(?!@null)\S+/, ""),
    degreesPerUnit: geographic ? Number(((Number(geographic[1]) * 180) / Math.PI).toPrecision(12)) : 1,
  };
}
