import * as z from "zod";
import { FILE_KINDS } from "../../jobs/engine/data-folder.js";
import { choice } from "../../study/fields.js";
import { box, crsText, fileName, place, sourceList, wholeNumber, yesOrNo } from "../parameters.js";
import { type Route, route, send } from "../route.js";
import { SCHEMAS } from "../schemas.js";
import { usesOf } from "../store/file-uses.js";
import { removeUpload, storeSet, storeUpload } from "../store/uploads.js";

const kind = choice(FILE_KINDS).default("terrain");

export const TERRAIN_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/terrain",
    operationId: "listTerrain",
    summary: "The DEMs in the data folder, or its files of another kind",
    parameters: z.object({ kind }),
    answers: { 200: ["Each with what a study calls it", SCHEMAS.TerrainEntry.array()] },
    handle: async ({ engine, parameters, signal, response }) =>
      send(response, await engine.run("files", "listFiles", parameters, { signal })),
  }),
  route({
    method: "post",
    path: "/api/terrain/info",
    operationId: "describeTerrain",
    summary: "The extents and descriptions of terrain sources",
    body: SCHEMAS.TerrainSources,
    answers: { 200: ["Files in order of priority", SCHEMAS.TerrainInfo] },
    handle: async ({ engine, body, signal, response }) =>
      send(response, await engine.run("files", "terrainInfo", { body }, { signal })),
  }),
  route({
    method: "get",
    path: "/api/terrain/height",
    operationId: "getHeight",
    summary: "The height at a place. Nothing is downloaded",
    parameters: z.object({ at: place, sources: sourceList }),
    answers: { 200: ["Null where there is none", SCHEMAS.Height] },
    handle: async ({ engine, parameters, signal, response }) =>
      send(response, await engine.run("lookUps", "height", parameters, { signal })),
  }),
  route({
    method: "get",
    path: "/api/terrain/relief/:z/:x/:y.png",
    operationId: "getReliefTile",
    summary: "A Web Mercator tile of heights, for hillshading. Nothing is downloaded",
    parameters: z.object({ z: wholeNumber, x: wholeNumber, y: wholeNumber, sources: sourceList }),
    answers: { 200: ["256 pixels square, in Terrarium encoding", "image/png"], 204: ["There is no terrain here"] },
    handle: async ({ engine, parameters, signal, response }) => {
      const tile = await engine.run("tiles", "relief", parameters, { signal });
      if (tile === undefined) response.status(204).end();
      else send(response, tile);
    },
  }),
  route({
    method: "put",
    path: "/api/terrain/:name",
    operationId: "uploadTerrain",
    summary: "Add a DEM, land cover or a refractivity map to the data folder",
    parameters: z.object({ name: fileName, kind, crs: crsText.optional(), replace: yesOrNo }),
    body: "stream",
    answers: {
      200: ["The same file was there, or has been replaced", SCHEMAS.TerrainEntry],
      201: ["It was added", SCHEMAS.TerrainEntry],
    },
    handle: async (exchange) => {
      const { entry, created } = await storeUpload(exchange);
      exchange.response.status(created ? 201 : 200).json(entry);
    },
  }),
  route({
    method: "put",
    path: "/api/terrain/sets/:name",
    operationId: "uploadTerrainSet",
    summary: "Add several files, such as tiles and their side files, to the data folder as one source",
    parameters: z.object({
      name: fileName,
      kind: choice(["terrain", "land-cover"]).default("terrain"),
      crs: crsText.optional(),
      replace: yesOrNo,
    }),
    body: "files",
    answers: {
      200: ["The same set was there, or has been replaced", SCHEMAS.TerrainEntry],
      201: ["It was added", SCHEMAS.TerrainEntry],
    },
    handle: async (exchange) => {
      const { entry, created } = await storeSet(exchange);
      exchange.response.status(created ? 201 : 200).json(entry);
    },
  }),
  route({
    method: "get",
    path: "/api/terrain/:name/uses",
    operationId: "listTerrainUses",
    summary: "The saved studies and kept results that name a file or a set",
    parameters: z.object({ name: fileName, kind }),
    answers: { 200: ["Without the file, these cannot be run again", SCHEMAS.FileUses] },
    handle: async (exchange) => exchange.response.json(await usesOf(exchange)),
  }),
  route({
    method: "delete",
    path: "/api/terrain/:name",
    operationId: "deleteTerrain",
    summary: "Remove a file or an uploaded set from the data folder",
    parameters: z.object({ name: fileName, kind }),
    answers: { 204: ["It is gone"] },
    handle: async ({ settings, parameters, response }) => {
      await removeUpload(settings.dataDir, parameters);
      response.status(204).end();
    },
  }),
  route({
    method: "get",
    path: "/api/basemap",
    operationId: "getBasemap",
    summary: "Natural Earth's land and borders",
    parameters: z.object({ detail: choice(["coarse", "fine"]).default("coarse"), bounds: box.optional() }),
    answers: { 200: ["Two GeoJSON features", SCHEMAS.Basemap] },
    handle: async ({ engine, parameters, signal, response }) => {
      const content = await engine.run("lookUps", "coasts", parameters, { signal });
      send(response.set("Cache-Control", "private, max-age=86400"), content);
    },
  }),
];
