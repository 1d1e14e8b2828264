import { createRequire } from "node:module";
import { CrsError } from "./crs.js";
import { hasDatumShift } from "./projection.js";

// geotiff-geokeys-to-proj4 has EPSG's codes too, but it leaves out most datum shifts (90 m in Britain, 170 m in
// Switzerland) and misplaces several projections altogether.

export interface EpsgEntry {
  /** A PROJ string, with a datum shift where one is known. */
  definition: string;
  /** The size of a geographic CRS's angular unit. */
  degreesPerUnit: number;
}

const DATUM_TERMS = /\+(ellps|datum|a|b|rf|R|towgs84|nadgrids)=\S+/g;
// Methods that a PROJ string only approximates, by hundreds of metres or more.
const INEXACT = /PROJECTION\["(Modified_Azimuthal|Lambert_Conic_Near|Guam)/i;

// The index gives no WKT, and so no datum, for these CRSs. Most count from another meridian than Greenwich.
const DATUMS_BY_NAME: Partial<Record<string, number>> = {
  "Batavia (Jakarta)": 4211,
  "Bern 1898 (Bern)": 4149,
  "Lisbon (Lisbon)": 4207,
  "MGI (Ferro)": 4312,
  "Monte Mario (Rome)": 4265,
  "NGO 1948 (Oslo)": 4273,
  "NTF (Paris)": 4275,
  "S-JTSK (Ferro)": 4156,
  "Tananarive (Paris)": 4297,
  LUREF: 4181,
  NAD27: 4267,
};

interface IndexEntry {
  name: string;
  unit: string | null;
  proj4: string | null;
  wkt: string | null;
}

function readEntry(code: number): IndexEntry | undefined {
  try {
    return createRequire(import.meta.url)(`epsg-index/s/${code}.json`) as IndexEntry;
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
  const definition = proj4.replace(/\+(type|vunits|vto_meter|geoidgrids|geoid_crs)=\S+|\+no_defs/g, "").trim();
  const datum = /\+nadgrids=@null|\+R=/.test(definition) ? undefined : datumTerms(entry);
  const shifted = datum ? `${definition.replace(DATUM_TERMS, "")} ${datum}` : definition;
  return {
    definition: shifted.replace(/\+nadgrids=(?!@null)\S+/, ""),
    degreesPerUnit: entry.unit === "grad" ? 0.9 : 1,
  };
}

/** The index often names a grid file for the shift. proj4 has a table of Helmert shifts, by geographic CRS. */
function datumTerms(entry: IndexEntry): string | undefined {
  const wkt = entry.wkt ?? readEntry(DATUMS_BY_NAME[entry.name.split(" / ")[0]] ?? 0)?.wkt ?? "";
  const code = /AUTHORITY\["EPSG","91\d\d"\]\],(?:AXIS\[[^\]]*\],)*AUTHORITY\["EPSG","(\d+)"/.exec(wkt)?.[1];
  const spheroid = /SPHEROID\["[^"]*",([\d.]+),([\d.]+)/.exec(wkt);
  if (code === undefined || spheroid === null) return undefined;
  const shift = hasDatumShift(Number(code))
    ? `+datum=EPSG_${code}`
    : /\+towgs84=\S+/.exec(readEntry(Number(code))?.proj4 ?? "")?.[0];
  return shift && `${shift} +a=${spheroid[1]} +rf=${spheroid[2]}`;
}
