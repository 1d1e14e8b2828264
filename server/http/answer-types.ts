// The types that the OpenAPI document is made from, by the names that they have there. After a change to any of them,
// `npm run schemas` writes answer-schemas.json again.

import type { parseAntennaFile, parseGeometryFile } from "../study/load-study.js";
import type { Study, StudyInput } from "../study/schema.js";
import type * as Api from "./api-types.js";
import type { NewStudy, TownsAnswer } from "./routes/places.js";

/** These are described by the Zod schemas that check them. */
export interface Inputs {
  Study: StudyInput;
}

export interface Answers {
  Error: Api.ErrorAnswer;
  Health: Api.Health;
  Readiness: Api.Readiness;
  Settings: Api.Settings;
  System: Api.SystemDescription;
  Example: Api.Example;
  FilledStudy: Study;
  Check: Api.CheckAnswer;
  Summary: Api.ZonesSummary;
  Zones: Api.ZonesAnswer;
  Audit: Api.AuditAnswer;
  Separation: Api.SeparationAnswer;
  Paths: Api.PathAnswer;
  Sites: Api.SitesAnswer;
  Review: Api.ReviewAnswer;
  Simulation: Api.SimulationAnswer;
  ParsedFile: ReturnType<typeof parseAntennaFile> | Awaited<ReturnType<typeof parseGeometryFile>>;
  JobAccepted: Api.JobAccepted;
  Job: Api.JobStatus<Api.ZonesSummary | Api.AuditReport | Api.ReviewJson | Api.Separation | Api.SimulationJson>;
  JobEntry: Api.JobEntry;
  KeptResult: Api.KeptResult;
  KeptList: Api.KeptList;
  TerrainEntry: Api.TerrainEntry;
  TerrainInfo: Api.TerrainInfo;
  FileUses: Api.FileUses;
  Height: Api.HeightAnswer;
  Basemap: Api.Basemap;
  Towns: TownsAnswer;
  NewStudy: NewStudy;
  SavedStudy: Api.SavedStudy;
  StudyVersion: Api.StudyVersion;
}
