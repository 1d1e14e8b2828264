import path from "node:path";
import { columnAt, rowAt } from "../../server/analysis/raster/grid.js";
import { destination, metresPerDegree } from "../../terrain/geodesy.js";
import { writeDem } from "./dem.js";
import { scratchFolder } from "./scratch.js";

export const TRANSMITTER = { frequencyGhz: 16, powerDbm: 30, bandwidthMhz: 50, heightM: 30 };

/** A radar whose budget is plain arithmetic: 0 dBi every way, and −93.985 dBm of noise. */
export const PLAIN_RADAR = { ifBandwidthMhz: 50, noiseFigureDb: 3, antenna: { pattern: "isotropic", gainDbi: 0 } };

/** Far from any land. */
export const OPEN_OCEAN = [-140, -41] as const;

/** Far from any sea. */
export const INLAND = [20, 15] as const;

/** The study that the benchmark and the accuracy tests share. */
export function sriLankaStudy(folder: string, radar = {}, changes = {}) {
  return {
    terrain: { sources: [folder] },
    radars: [{ system: 5, position: [80.2, 7.3], heightM: 100, ...radar }],
    transmitter: TRANSMITTER,
    area: { radiusKm: 100, cellM: 100 },
    ...changes,
  };
}

/** A square DEM around a place, its heights given by kilometres east and north of there. */
export function demAround(
  [lon, lat],
  halfKm: number,
  heightAt,
  { cellM = 90, file = path.join(scratchFolder(), "dem.tif") } = {},
) {
  const { east, north } = metresPerDegree(lat);
  const [lonStep, latStep] = [cellM / east, cellM / north];
  const half = Math.ceil((1000 * halfKm) / cellM);
  return writeDem(file, {
    bounds: [lon - half * lonStep, lat - half * latStep, lon + half * lonStep, lat + half * latStep],
    cellDeg: [lonStep, latStep],
    heightAt: (x, y) => heightAt(((x - lon) * east) / 1000, ((y - lat) * north) / 1000),
  });
}

/** Rolling hills, up to 260 m over a plain at 100 m. */
export function hills(eastKm: number, northKm: number) {
  return (
    230 + 80 * Math.sin(1.3 * eastKm + 0.4) * Math.cos(0.9 * northKm) + 50 * Math.sin(2.9 * northKm + 1.7 * eastKm)
  );
}

/** Even-odd test, with the edges sorted into bands of latitude so that thousands of places are quick. */
export function insideOf({ coordinates }) {
  const bands = new Map();
  const bandOf = (lat) => Math.floor(lat * 500);
  for (const ring of coordinates.flat()) {
    for (let i = 1; i < ring.length; i++) {
      const [a, b] = [ring[i - 1], ring[i]];
      for (let band = bandOf(Math.min(a[1], b[1])); band <= bandOf(Math.max(a[1], b[1])); band++) {
        (bands.get(band) ?? bands.set(band, []).get(band)).push([a, b]);
      }
    }
  }
  return ([lon, lat]) => {
    const crosses = ([a, b]) =>
      a[1] > lat !== b[1] > lat && lon < a[0] + ((lat - a[1]) / (b[1] - a[1])) * (b[0] - a[0]);
    return (bands.get(bandOf(lat)) ?? []).filter(crosses).length % 2 === 1;
  };
}

export const valueAt = ({ grid, values }, [lon, lat]) =>
  values[Math.round(rowAt(grid, lat)) * grid.width + Math.round(columnAt(grid, lon))];

export const near = (origin, eastKm, northKm) => [...destination(destination(origin, 90, eastKm), 0, northKm)];
export const line = (coordinates) => ({ type: "LineString", coordinates });

export function featureOf({ geojson }, kind = "exclusion") {
  return geojson.features.find((feature) => feature.properties.kind === kind);
}
