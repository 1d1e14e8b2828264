import * as z from "zod";
import { shown } from "./fault.js";
import { choice, flag, geoJsonOrFile, list, quantity, section, text } from "./fields.js";

const describedSource = section({
  path: text(),
  crs: text().optional(),
  heightUnit: choice(["metre", "foot", "us-foot"]).optional(),
  nodata: z.number({ error: "must be a number, without quotes" }).optional(),
  surfaceModel: flag().optional(),
});

const sources = list(
  z.union([text(), describedSource], {
    error: ({ input }) => `must be a file or folder in quotes, or an object with its "path", not ${shown(input)}`,
  }),
  "files or folders",
);

export const terrainSchema = section({
  sources: sources.default(() => []),
  gaps: choice(["refuse", "sea-level", "stop"]).default("refuse"),
  zones: geoJsonOrFile('a GeoJSON FeatureCollection of polygons with the property "zone"').optional(),
  landCover: section({
    sources: sources.min(1, { error: "is empty; name a land cover file, or leave landCover out" }),
    heightsM: z
      .record(z.string().regex(/^(0|-?[1-9]\d*)$/), quantity({ min: 0, max: 500, unit: "m" }), {
        error: ({ code }) =>
          code === "invalid_key"
            ? "is no class; classes are the whole numbers in the land cover file"
            : 'must give each class its clutter height, such as { "10": 15 }',
      })
      .optional(),
  }).optional(),
});
