import * as z from "zod";
import { fileName, wholeNumber } from "../parameters.js";
import { basePathOf } from "../public-url.js";
import { type Route, route, send } from "../route.js";
import { SCHEMAS } from "../schemas.js";

const parameters = z.object({ id: fileName });

export const STUDY_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/studies",
    operationId: "listStudies",
    summary: "The saved studies",
    answers: { 200: ["The latest first", SCHEMAS.SavedStudy.array()] },
    handle: async ({ studies, response }) => response.json(await studies.list()),
  }),
  route({
    method: "post",
    path: "/api/studies",
    operationId: "createStudy",
    summary: "Save a study, faults and all, under a new id made from its name",
    body: SCHEMAS.AnyObject,
    answers: { 201: ["Its id and ETag", SCHEMAS.SavedStudy] },
    handle: async ({ settings, studies, body, response }) => {
      const saved = await studies.create(body);
      response
        .status(201)
        .location(`${basePathOf(settings)}/api/studies/${saved.id}`)
        .set("ETag", saved.etag)
        .json(saved);
    },
  }),
  route({
    method: "get",
    path: "/api/studies/:id",
    operationId: "getStudy",
    summary: "A saved study, with its ETag",
    parameters,
    answers: { 200: ["The file as it was given", SCHEMAS.AnyObject] },
    handle: async ({ studies, parameters: { id }, response }) => {
      const { bytes, etag } = await studies.read(id);
      send(response.set("ETag", etag), { mediaType: "application/json", bytes });
    },
  }),
  route({
    method: "put",
    path: "/api/studies/:id",
    operationId: "replaceStudy",
    summary: "Change a saved study, unless someone else has",
    parameters,
    needsIfMatch: true,
    body: SCHEMAS.AnyObject,
    answers: { 200: ["Its new ETag", SCHEMAS.SavedStudy], 412: ["Someone else changed it", SCHEMAS.Error] },
    handle: async ({ studies, parameters: { id }, body, request, response }) => {
      const saved = await studies.replace(id, body, request.get("If-Match"));
      response.set("ETag", saved.etag).json(saved);
    },
  }),
  route({
    method: "delete",
    path: "/api/studies/:id",
    operationId: "deleteStudy",
    summary: "Delete a saved study, unless someone else has changed it",
    parameters,
    needsIfMatch: true,
    answers: { 204: ["It is among the deleted studies"], 412: ["Someone else changed it", SCHEMAS.Error] },
    handle: async ({ studies, parameters: { id }, request, response }) => {
      await studies.remove(id, request.get("If-Match"));
      response.status(204).end();
    },
  }),
  route({
    method: "get",
    path: "/api/studies/:id/versions",
    operationId: "listStudyVersions",
    summary: "The earlier versions of a saved or deleted study",
    parameters,
    answers: { 200: ["The latest first", SCHEMAS.StudyVersion.array()] },
    handle: async ({ studies, parameters: { id }, response }) => response.json(await studies.versionsOf(id)),
  }),
  route({
    method: "get",
    path: "/api/studies/:id/versions/:version",
    operationId: "getStudyVersion",
    summary: "An earlier version of a study. To go back to it, save it over the study",
    parameters: parameters.extend({ version: wholeNumber }),
    answers: { 200: ["The file as it was given", SCHEMAS.AnyObject] },
    handle: async ({ studies, parameters: { id, version }, response }) =>
      send(response, { mediaType: "application/json", bytes: (await studies.read(id, version)).bytes }),
  }),
  route({
    method: "get",
    path: "/api/deleted-studies",
    operationId: "listDeletedStudies",
    summary: "The deleted studies, which can be restored",
    answers: { 200: ["The last version of each", SCHEMAS.StudyVersion.array()] },
    handle: async ({ studies, response }) => response.json(await studies.listDeleted()),
  }),
  route({
    method: "post",
    path: "/api/deleted-studies/:id/restore",
    operationId: "restoreStudy",
    summary: "Undo the deleting of a study",
    parameters,
    answers: { 200: ["It is saved again, under its old id", SCHEMAS.SavedStudy] },
    handle: async ({ studies, parameters: { id }, response }) => response.json(await studies.restore(id)),
  }),
  route({
    method: "delete",
    path: "/api/deleted-studies/:id",
    operationId: "purgeStudy",
    summary: "Remove a deleted study and all its versions for good",
    parameters,
    answers: { 204: ["It is gone"] },
    handle: async ({ studies, parameters: { id }, response }) => {
      await studies.purge(id);
      response.status(204).end();
    },
  }),
];
