// Saving the zone's files. Each shows the boundary too, while the map does.
import { downloadResult, type Held, openReport } from "../api/results.js";
import { fileStem } from "../lib/files.js";
import { marksOf } from "../lib/zone-marks.js";
import { studyName } from "../state/study.js";
import { finalResult, recompute } from "../state/zones.js";
import { shownBoundary } from "./boundary.js";

const held = (): Held => ({ id: finalResult.value!.id, again: recompute });

const query = (): { corners?: string } => ({ corners: shownBoundary.value?.properties.maxCorners.toString() });

/** A file's name says what is wrong with its zone. */
function named(file: string): string {
  const marks = marksOf(finalResult.value!.summary, false);
  return [fileStem(studyName.value), ...marks.map(({ kind }) => kind), file].join("-");
}

export const saveZoneFile = (file: string): Promise<void> => downloadResult(held(), file, named(file), query());

export const openZoneReport = (): Promise<void> => openReport(held(), named("report.html"), query());
