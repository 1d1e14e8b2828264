// A kept result on disk. Later releases must read this layout; see docs/service.md.

import path from "node:path";
import type { AuditDepth } from "../../../export/audit-report.js";
import type { KeptResult, ResultLayer } from "../answers.js";
import { KEPT_FOLDER } from "../data-folder.js";
import { megabytes } from "../limits.js";
import { type Refusal, refusal } from "../refusal.js";

export interface KeptRecord extends Omit<KeptResult, "files"> {
  /** By the name of the file. */
  mediaTypes: Record<string, string>;
  /** The paths in the data folder that its inputs name. */
  paths: string[];
  /** For an audit. */
  depth?: AuditDepth;
}

export const keptFolder = (dataDir: string, id: string): string => path.join(dataDir, KEPT_FOLDER, id);
export const recordIn = (folder: string): string => path.join(folder, "record.json");
/** The job's summary. */
export const summaryIn = (folder: string): string => path.join(folder, "summary.json");
export const fileIn = (folder: string, name: string): string => path.join(folder, "files", name);
/** Has those files that differ with a boundary of so many corners. */
export const boundaryFilesIn = (folder: string, corners: number): string => path.join(folder, `corners-${corners}`);
export const layerIn = (folder: string, name: ResultLayer): string => path.join(folder, `${name}.float32.gz`);

export function overQuota(quotaBytes: number): Refusal {
  return refusal(
    "storage",
    `There is no room to keep this result: kept results may take ${megabytes(quotaBytes)} in all. Delete some, or raise the limit keptBytes. A review sent with ?keep=false is not kept`,
  );
}

export const recordText = (record: KeptRecord): string => `${JSON.stringify(record, null, 2)}\n`;
