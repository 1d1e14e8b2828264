import { createRequire } from "node:module";
import path from "node:path";
import type { Feature, FeatureCollection } from "geojson";
import { CrsError } from "../formats/crs.js";
import { InputError } from "../input-error.js";

// GDAL and PROJ in WebAssembly. They take about a second to start, so they load on first use. They have a file system
// of their own, in memory, and so see only the copies that they are given.

type Argument = number | string | null;

/** What we use of gdal3.js's Emscripten module. */
interface Wasm {
  ccall(name: string, returns: "number" | "string", types: string[], values: Argument[]): number | string;
  _malloc(bytes: number): number;
  _free(address: number): void;
  UTF8ToString(address: number): string;
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  HEAPF64: Float64Array;
  NODEFS: unknown;
  MEMFS: unknown;
  FS: {
    mkdir(folder: string): void;
    mount(kind: unknown, options: { root?: string }, folder: string): void;
    unmount(folder: string): void;
    writeFile(file: string, bytes: Uint8Array): void;
    readFile(file: string): Uint8Array;
    readFile(file: string, options: { encoding: "utf8" }): string;
  };
}

/** The one folder in which GDAL has files. */
export const GDAL_FOLDER = "/given";

const FAILURE = 3;
const EASTING_FIRST = 0;
export const OPEN_RASTER = 0x42;
export const OPEN_VECTOR = 0x44;

/** What we use of `gdalinfo -json`. */
interface RasterInfo {
  driverShortName: string;
  size: [columns: number, rows: number];
  geoTransform?: number[];
  coordinateSystem?: { wkt: string };
  bands: { type: string; mask?: { flags: string[] } }[];
}

/** A point that has no place in the other CRS becomes [NaN, NaN]. */
type Transformer = (points: readonly (readonly number[])[]) => [number, number][];

/** A CRS as GDAL wants it: a bare number is an EPSG code. */
export const crsDefinition = (text: string): string => text.trim().replace(/^(?:EPSG:\s*)?(\d+)$/i, "EPSG:$1");

/** GDAL's C functions, for the length of one job. */
export class Gdal {
  readonly wasm: Wasm;
  private readonly cleanUps: (() => void)[] = [];

  constructor(wasm: Wasm) {
    this.wasm = wasm;
  }

  private invoke(name: string, returns: "number" | "string", values: Argument[]): number | string {
    const types = values.map((value) => (typeof value === "string" ? "string" : "number"));
    return this.wasm.ccall(name, returns, types, values);
  }

  call(name: string, ...values: Argument[]): number {
    return this.invoke(name, "number", values) as number;
  }

  text(name: string, ...values: Argument[]): string {
    return this.invoke(name, "string", values) as string;
  }

  /** Calls a function that makes an object, which the function `release` frees when the job ends. 0 if it fails. */
  make(name: string, release: string, ...values: Argument[]): number {
    const handle = this.call(name, ...values);
    if (handle !== 0) this.cleanUps.push(() => this.call(release, handle));
    return handle;
  }

  /** The address of a copy of `values` in GDAL's memory. */
  store(values: Uint8Array | Uint32Array | Float64Array): number {
    const address = this.wasm._malloc(values.byteLength + 1);
    this.cleanUps.push(() => this.wasm._free(address));
    this.wasm.HEAPU8.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), address);
    return address;
  }

  string(text: string): number {
    return this.store(Buffer.from(`${text}\0`));
  }

  list(texts: readonly string[]): number {
    return this.store(Uint32Array.from([...texts.map((text) => this.string(text)), 0]));
  }

  /** GDAL's reason for its last failure, if there was one. */
  failure(): string | undefined {
    if (this.call("CPLGetLastErrorType") < FAILURE) return undefined;
    return this.text("CPLGetLastErrorMsg")
      .replaceAll(`${GDAL_FOLDER}/`, "")
      .replace(/\.?\s*$/, "");
  }

  /** Opens a file in GDAL's folder with one of `drivers`. 0 if it fails. */
  open(file: string, kind: number, drivers: readonly string[]): number {
    const name = `${GDAL_FOLDER}/${file}`;
    const dataset = this.make("GDALOpenEx", "GDALClose", name, kind, this.list(drivers), null, null);
    // A driver may report an error and still recover from it.
    if (dataset !== 0) this.call("CPLErrorReset");
    return dataset;
  }

  /** The options of one of GDAL's programs, such as "GDALTranslate", as on its command line. */
  options(program: string, words: readonly string[]): number {
    return this.make(`${program}OptionsNew`, `${program}OptionsFree`, this.list(words), null);
  }

  /** As `ogr2ogr`. Returns whether it succeeded. */
  translateVector(dataset: number, output: string, options: number): boolean {
    this.call("CPLErrorReset");
    const written = this.call(
      "GDALVectorTranslate",
      output,
      null,
      1,
      this.store(Uint32Array.of(dataset)),
      options,
      null,
    );
    if (written !== 0) this.call("GDALClose", written);
    return written !== 0 && this.failure() === undefined;
  }

  info(dataset: number): RasterInfo {
    const options = this.options("GDALInfo", ["-json", "-nomd", "-norat", "-noct", "-nofl"]);
    return JSON.parse(this.text("GDALInfo", dataset, options)) as RasterInfo;
  }

  /** A CRS whose first axis is easting or longitude. */
  crs(text: string): number {
    const definition = crsDefinition(text);
    // PROJ would take any other words as part of a name, and guess which CRS is meant.
    const isDefinition = /[:=[]|^(WGS ?84|NAD83|NAD27)$/i.test(definition);
    const crs = this.make("OSRNewSpatialReference", "OSRDestroySpatialReference", null);
    if (!isDefinition || this.call("OSRSetFromUserInput", crs, this.string(definition)) !== 0)
      throw new InputError(`The coordinate reference system "${definition.slice(0, 80)}" is not known`);
    this.call("OSRSetAxisMappingStrategy", crs, EASTING_FIRST);
    return crs;
  }

  wkt1(crs: number): string {
    const result = this.store(Uint32Array.of(0));
    this.call("OSRExportToWkt", crs, result);
    return this.wasm.UTF8ToString(this.wasm.HEAPU32[result / 4]);
  }

  /** Undefined if PROJ knows no way from one CRS to the other. */
  transformer(from: number, to: number): Transformer | undefined {
    const way = this.make("OCTNewCoordinateTransformation", "OCTDestroyCoordinateTransformation", from, to);
    if (way === 0) return undefined;
    return (points) => {
      const step = new Gdal(this.wasm);
      const [xs, ys] = [0, 1].map((axis) => step.store(Float64Array.from(points, (point) => point[axis])));
      step.call("OCTTransform", way, points.length, xs, ys, null);
      const moved = points.map((_, i): [number, number] => {
        const [x, y] = [this.wasm.HEAPF64[xs / 8 + i], this.wasm.HEAPF64[ys / 8 + i]];
        return Number.isFinite(x + y) ? [x, y] : [NaN, NaN];
      });
      step.end();
      return moved;
    };
  }

  end(): void {
    for (const cleanUp of this.cleanUps.splice(0).reverse()) cleanUp();
  }
}

let loading: Promise<Wasm> | undefined;

// gdal3.js's own wrapper is passed over: it sets a global `location`, finds its data only from the working folder, and
// shows GDAL the whole folder of each file.
async function load(): Promise<Wasm> {
  const require = createRequire(import.meta.url);
  const start = require("gdal3.js/build/package/gdal3WebAssembly.js") as (settings: object) => Promise<Wasm>;
  const environment = { PROJ_LIB: "/usr/share/proj", GDAL_DATA: "/usr/share/gdal", GDAL_NUM_THREADS: "0" };
  const wasm = await start({
    print: () => undefined,
    printErr: () => undefined,
    locateFile: (name: string) => require.resolve(`gdal3.js/dist/package/${name}`),
    preRun: [
      ({ ENV }: { ENV: object }) =>
        Object.assign(ENV, environment, {
          GDAL_CACHEMAX: "128",
          OGR_GEOJSON_MAX_OBJ_SIZE: "0",
          GDAL_TIFF_INTERNAL_MASK: "YES",
        }),
    ],
  });
  wasm.ccall("GDALAllRegister", "number", [], []);
  wasm.FS.mkdir(GDAL_FOLDER);
  return wasm;
}

/**
 * Runs `job`, which must not wait for anything. GDAL's folder is empty and in memory, or else is `privateFolder`, a
 * folder on disk that holds nothing but copies.
 */
export async function withGdal<T>(job: (gdal: Gdal) => T, privateFolder?: string): Promise<T> {
  const wasm = await (loading ??= load());
  const gdal = new Gdal(wasm);
  wasm.FS.mount(privateFolder === undefined ? wasm.MEMFS : wasm.NODEFS, { root: privateFolder }, GDAL_FOLDER);
  try {
    try {
      gdal.call("CPLErrorReset");
      return job(gdal);
    } finally {
      gdal.end();
    }
  } catch (error) {
    // After a crash GDAL's memory cannot be trusted, so the next job starts it afresh.
    if (!(error instanceof InputError || error instanceof CrsError)) loading = undefined;
    throw error;
  } finally {
    wasm.FS.unmount(GDAL_FOLDER);
  }
}

interface VectorInfo {
  layers: { name: string; geometryFields: { coordinateSystem?: { wkt: string } | null }[] }[];
}

function featuresOf(gdal: Gdal, file: string, name: string): Feature[] {
  const unreadable = (): InputError => new InputError(`${name} cannot be read: ${gdal.failure() ?? "it is damaged"}`);
  const dataset = gdal.open(file, OPEN_VECTOR, ["ESRI Shapefile", "GPKG"]);
  if (dataset === 0) throw unreadable();
  const info = gdal.text("GDALVectorInfo", dataset, gdal.options("GDALVectorInfo", ["-json", "-so"]));
  const layers = (JSON.parse(info) as VectorInfo).layers.filter((layer) => layer.geometryFields.length > 0);
  return layers.flatMap((layer, index) => {
    // A GeoPackage marks a layer that has no CRS with one that is named "Undefined".
    if (/^$|^\w+\["Undefined/i.test(layer.geometryFields[0].coordinateSystem?.wkt ?? ""))
      throw new InputError(
        file.endsWith(".shp")
          ? `${name} has no coordinate reference system (CRS); give its .prj file with it`
          : `${name} has no coordinate reference system (CRS) for its layer "${layer.name}"`,
      );
    const output = `${GDAL_FOLDER}/${file}-${index}.geojson`;
    const options = gdal.options("GDALVectorTranslate", [
      ...["-f", "GeoJSON", "-t_srs", "EPSG:4326", "-nlt", "CONVERT_TO_LINEAR", "-lco", "COORDINATE_PRECISION=9"],
      layer.name,
    ]);
    if (!gdal.translateVector(dataset, output, options)) throw unreadable();
    return (JSON.parse(gdal.wasm.FS.readFile(output, { encoding: "utf8" })) as FeatureCollection).features;
  });
}

/** The features of every layer of a Shapefile set or a GeoPackage, in WGS 84 longitude and latitude. Z is kept. */
export async function vectorToGeoJson(files: { name: string; bytes: Uint8Array }[]): Promise<FeatureCollection> {
  // Sets from Windows mix the case of their names, and sets from macOS hold a hidden twin of each file.
  const copies = files
    .map((file) => ({ ...file, copy: path.win32.basename(file.name).toLowerCase() }))
    .filter(({ copy }) => /^[^.]/.test(copy));
  const twin = copies.find(({ copy }, i) => /\.(shp|gpkg)$/.test(copy) && copies.findIndex((o) => o.copy === copy) < i);
  if (twin !== undefined) throw new InputError(`Two files are named ${twin.copy}; give one of them`);
  const mains = copies.filter(({ copy }) => /\.(shp|gpkg)$/.test(copy));
  if (mains.length === 0)
    throw new InputError(`No .shp or .gpkg file is among these: ${files.map(({ name }) => name).join(", ")}`);
  return withGdal((gdal) => {
    for (const { copy, bytes } of copies) gdal.wasm.FS.writeFile(`${GDAL_FOLDER}/${copy}`, bytes);
    const features = mains.flatMap(({ copy, name }) => {
      if (copy.endsWith(".shp") && !copies.some((other) => other.copy === copy.replace(/shp$/, "shx")))
        throw new InputError(`${name} cannot be read without its .shx file; give them together`);
      return featuresOf(gdal, copy, name);
    });
    return { type: "FeatureCollection", features };
  });
}
