import { readFile } from "node:fs/promises";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import * as z from "zod";
import { ifAbsent } from "../../jobs/engine/data-folder.js";
import { entryOf } from "../../jobs/engine/kept/kept-results.js";
import { fileIn, layerIn } from "../../jobs/engine/kept/record.js";
import type { Content } from "../../jobs/engine/protocol.js";
import { noLayers, noSuchFile, type Refusal, refusal } from "../../jobs/engine/refusal.js";
import type { FileQuery } from "../../jobs/engine/results.js";
import { choice } from "../../study/fields.js";
import { slugOf, wholeNumber, yesOrNo } from "../parameters.js";
import { type Exchange, type Route, route, send } from "../route.js";
import { SCHEMAS } from "../schemas.js";
import { accept } from "./jobs.js";

const resultId = z.object({ id: z.string() });

const notKept = (): Refusal => refusal("not-found", "There is no such kept result; someone may have deleted it");

async function fileOf(
  { engine, jobs, kept, signal }: Exchange<unknown>,
  id: string,
  name: string,
  query: FileQuery,
): Promise<Content> {
  // Only a file's plain form is kept. Another must be made from the result in memory.
  const record = Object.keys(query).length === 0 ? await kept.find(id) : undefined;
  if (record !== undefined) {
    if (!Object.hasOwn(record.mediaTypes, name)) throw noSuchFile(name, Object.keys(record.mediaTypes));
    const bytes = await readFile(fileIn(kept.folderOf(id), name));
    return { mediaType: record.mediaTypes[name], bytes, title: record.name };
  }
  const lane = jobs.laneToResult(id);
  const content = await engine.run(lane, "resultFile", { id, name, query }, { signal });
  return { ...content, draft: lane === "draftFiles" };
}

export const RESULT_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/results",
    operationId: "listKeptResults",
    summary: "The results that are kept in the data folder, and the room that they take",
    answers: { 200: ["The latest first", SCHEMAS.KeptList] },
    handle: async ({ kept, response }) => response.json(await kept.list()),
  }),
  route({
    method: "put",
    path: "/api/results/:id",
    operationId: "keepResult",
    summary: "Keep a result in the data folder, with its inputs and all its files",
    parameters: resultId,
    answers: { 200: ["It was already kept", SCHEMAS.KeptResult], 201: ["It is kept", SCHEMAS.KeptResult] },
    handle: async ({ engine, jobs, kept, parameters: { id }, signal, response }) => {
      const known = await kept.find(id);
      if (known !== undefined) return response.json(entryOf(known));
      const lane = jobs.laneToResult(id);
      if (lane === "draftFiles") throw refusal("conflict", "A draft cannot be kept; keep the full result");
      await kept.checkRoom(1);
      const { record } = await kept.add((folder) => engine.run(lane, "keep", { id, folder }, { signal }));
      return response.status(201).json(entryOf(record));
    },
  }),
  route({
    method: "delete",
    path: "/api/results/:id",
    operationId: "deleteKeptResult",
    summary: "Delete a kept result for good",
    parameters: resultId,
    answers: { 204: ["It is gone"] },
    handle: async ({ jobs, kept, parameters: { id }, response }) => {
      if (!(await kept.remove(id))) throw notKept();
      jobs.forget(id);
      response.status(204).end();
    },
  }),
  route({
    method: "post",
    path: "/api/jobs/rerun/:id",
    operationId: "startRerun",
    summary: "Start running a kept result again from its inputs, to see whether it still holds",
    parameters: resultId,
    answers: { 202: ["A new job, which has a `comparison` once it is done", SCHEMAS.JobAccepted] },
    handle: async (exchange) => {
      const { kept, parameters } = exchange;
      const record = await kept.find(parameters.id);
      if (record === undefined) throw notKept();
      const { id, kind, depth } = record;
      const body = await readFile(fileIn(kept.folderOf(id), "inputs.json"));
      await accept({ ...exchange, body }, { kind, depth, draft: false, rerunOf: id });
    },
  }),
  route({
    method: "get",
    path: "/api/results/:id/:file",
    operationId: "getResultFile",
    summary: "One of a result's files, as the command line writes it",
    parameters: resultId.extend({
      file: z.string().describe("Such as zones.geojson, i-over-n.tif, summary.json or review.json"),
      download: yesOrNo,
      corners: wholeNumber.optional().describe("For a file with the boundary: the most corners that it may have"),
    }),
    answers: { 200: ["The file", "*/*"] },
    handle: async (exchange) => {
      const { id, file, download, ...query } = exchange.parameters;
      const content = await fileOf(exchange, id, file, query);
      // A downloaded draft has "draft" in its name, so that nobody takes it for the full result.
      if (download) exchange.response.attachment(`${slugOf(content.title!)}-${content.draft ? "draft-" : ""}${file}`);
      send(exchange.response, content);
    },
  }),
  route({
    method: "get",
    path: "/api/results/:id/layers/:name",
    operationId: "getResultLayer",
    summary: "A raster's bare values, on the grid of summary.raster",
    parameters: resultId.extend({ name: choice(["i-over-n", "max-eirp", "sight"]) }),
    answers: { 200: ["Little-endian Float32, in rows from the north", "application/octet-stream"] },
    handle: async ({ engine, jobs, kept, parameters, signal, response }) => {
      const { id, name } = parameters;
      if ((await kept.find(id)) === undefined)
        return send(response, await engine.run(jobs.laneToResult(id), "resultLayer", parameters, { signal }));
      const packed = await readFile(layerIn(kept.folderOf(id), name)).catch(ifAbsent(undefined));
      if (packed === undefined) throw noLayers();
      send(response, { mediaType: "application/octet-stream", bytes: await promisify(gunzip)(packed) });
    },
  }),
];
