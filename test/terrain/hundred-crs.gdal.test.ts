import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { courseBetween } from "../../terrain/geodesy.js";
import { InputError } from "../../terrain/input-error.js";
import { scratchFolder } from "../support/scratch.js";
import { CRS_LIST } from "./crs-list.js";
import { gdal, gdalPlaces, openOne, someCells, worstOffsetM } from "./gdal.js";
import { dem } from "./scenes.js";

const CASES = Object.entries(CRS_LIST).flatMap(([method, list]) =>
  list.map(([crs, lon, lat], index) => ({ method, crs, lon, lat, isFirst: index === 0 })),
);

// GDAL puts a CRS that a GeoTIFF's keys cannot hold into an .aux.xml file.
const WITH_AUX_XML = ["--config", "GDAL_PAM_ENABLED", "YES"];
const DISPUTED = ["Equidistant Cylindrical", "Lambert Azimuthal Equal Area (Spherical)"];
const NOT_FROM_GREENWICH = ["EPSG:2065", "EPSG:5221", "EPSG:5329", "EPSG:4807"];

function gdalPlacesOf(context, file, crs, cells) {
  if (!NOT_FROM_GREENWICH.includes(crs))
    return gdalPlaces(context, file, cells, [...WITH_AUX_XML, "-t_srs", "EPSG:4326"]);
  // Given such a file, GDAL 3.6 fails, or leaves out the datum shift (67 to 126 m) that it applies to the same coordinates alone.
  const points = gdalPlaces(context, file, cells, []).map((point) => `${point.join(" ")}\n`);
  const lines = gdal(context, "gdaltransform", ["-s_srs", crs, "-t_srs", "EPSG:4326", "-output_xy"], points.join(""));
  return lines
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
}

const offsetsM: number[] = [];
const refused: string[] = [];

afterAll(() => {
  if (process.env.RADARZONE_SHOW_FIGURES)
    console.log({ placed: offsetsM.length, worstM: Math.max(...offsetsM), refused });
});

test("the list has 100 different CRSs", () => {
  expect(new Set(CASES.map(({ crs }) => crs)).size).toBe(100);
});

test.for(CASES)(
  "$crs ($method) lies within 5 m of gdaltransform",
  async ({ method, crs, lon, lat, isFirst }, context) => {
    const [keys, prj, citation] = ["keys.tif", "prj.bil", "citation.tif"].map((name) =>
      path.join(scratchFolder(), name),
    );
    const source = dem([lon - 0.1, lat - 0.1, lon + 0.1, lat + 0.1], () => 500, { cellDeg: 0.02 });
    gdal(context, "gdalwarp", [...WITH_AUX_XML, "-t_srs", crs, source, keys]);
    // ESRI's spellings: its own WKT in a .prj file, and the same in a GeoTIFF's citation.
    gdal(context, "gdal_translate", ["-of", "EHdr", "-a_srs", crs, keys, prj]);
    if (isFirst) gdal(context, "gdal_translate", ["-co", "GEOTIFF_KEYS_FLAVOR=ESRI_PE", prj, citation]);

    for (const file of isFirst ? [keys, prj, citation] : [keys, prj]) {
      const label = `${crs} in ${path.basename(file)}`;
      const opened = await openOne(file).catch((error) => error);
      if (opened instanceof Error) {
        expect(opened).toBeInstanceOf(InputError);
        refused.push(`${label}: ${opened.message.slice(file.length, file.length + 50)}`);
        // Unless programs disagree on the method, a file is refused only if GDAL could not write the CRS into it.
        if (!DISPUTED.includes(method))
          expect(gdal(context, "gdalinfo", [...WITH_AUX_XML, file]), label).not.toContain("PROJCRS");
        continue;
      }
      const { grid } = opened.raster;
      const cells = someCells(grid, 4);
      const places = gdalPlacesOf(context, file, crs, cells);
      // Heights are looked up by the opposite transform, so that is checked too.
      const backM = places.map(
        (place) => courseBetween(grid.toLonLat(...grid.toCell(...place)), place).distanceKm * 1000,
      );
      offsetsM.push(Math.max(worstOffsetM(grid, cells, places), ...backM));
      expect.soft(offsetsM.at(-1), label).toBeLessThan(5);
    }
  },
);
