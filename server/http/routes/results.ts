import { readFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import * as z from "zod";
import { checkCorners } from "../../analysis/boundary/corners.js";
import { ifAbsent } from "../../jobs/engine/data-folder.js";
import { entryOf } from "../../jobs/engine/kept/kept-results.js";
import { boundaryFilesIn, fileIn, type KeptRecord, layerIn } from "../../jobs/engine/kept/record.js";
import type { Content } from "../../jobs/engine/protocol.js";
import { noLayers, noSuchFile, notKept, refusal } from "../../jobs/engine/refusal.js";
import type { FileQuery } from "../../jobs/engine/results.js";
import { choice } from "../../study/fields.js";
import { slugOf, wholeNumber, yesOrNo } from "../parameters.js";
import { type Exchange, type Route, route, send } from "../route.js";
import { SCHEMAS } from "../schemas.js";
import { accept } from "./jobs.js";

const resultId = z.object({ id: z.string() });

const corners = wholeNumber.optional().describe("For a zone: the most corners that its boundary may have");

async function fileOf(
  { engine, jobs, kept, signal }: Exchange<unknown>,
  id: string,
  name: string,
  query: FileQuery,
): Promise<Content> {
  const record = await kept.find(id);
  const { corners } = query;
  // A boundary that was not kept must be made from the result in memory.
  if (record !== undefined && (corners === undefined || record.corners?.includes(corners))) {
    if (!Object.hasOwn(record.mediaTypes, name)) throw noSuchFile(name, Object.keys(record.mediaTypes));
    const folder = kept.folderOf(id);
    const changed =
      corners && (await readFile(path.join(boundaryFilesIn(folder, corners), name)).catch(ifAbsent(undefined)));
    const bytes = changed || (await readFile(fileIn(folder, name)));
    return { mediaType: record.mediaTypes[name], bytes, title: record.name };
  }
  const lane = jobs.laneToResult(id);
  const content = await engine.run(lane, "resultFile", { id, name, query }, { signal });
  return { ...content, draft: lane === "draftFiles" };
}

async function keep(
  { engine, jobs, kept, parameters: { id, corners }, signal }: Exchange<{ id: string; corners?: number }>,
  known: KeptRecord | undefined,
): Promise<KeptRecord> {
  if (corners !== undefined) checkCorners(corners, "corners");
  if (known && (corners === undefined || known.corners?.includes(corners))) return known;
  const lane = jobs.laneToResult(id);
  if (lane === "draftFiles") throw refusal("conflict", "A draft cannot be kept; keep the full result");
  await kept.checkRoom(1);
  const record = known ?? (await kept.add((folder) => engine.run(lane, "keep", { id, folder }, { signal }))).record;
  if (corners === undefined) return record;
  return kept.addBoundary(id, corners, (folder) =>
    engine.run(lane, "keepBoundary", { id, corners, folder }, { signal }),
  );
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
    parameters: resultId.extend({ corners }),
    answers: { 200: ["It was already kept", SCHEMAS.KeptResult], 201: ["It is kept", SCHEMAS.KeptResult] },
    handle: async (exchange) => {
      const known = await exchange.kept.find(exchange.parameters.id);
      exchange.response.status(known ? 200 : 201).json(entryOf(await keep(exchange, known)));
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
      corners,
    }),
    answers: { 200: ["The file", "*/*"] },
    handle: async (exchange) => {
      const { id, file, download, ...query } = exchange.parameters;
      if (query.corners !== undefined) checkCorners(query.corners, "corners");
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
