import { type Contour, TRACE_CONTOUR } from "../contours/contour.js";
import { traceAbove } from "../contours/trace.js";
import { CellMask } from "../raster/cell-mask.js";
import { NO_DATA } from "../raster/grid.js";
import { runInOrder } from "../scene/tasks.js";
import type { Run } from "./plan.js";
import type { Union } from "./union.js";

/** The study's other contours of I/N, the lowest first. Other threads trace them, while this one goes on. */
export async function levelContours({ study, options }: Run, { radars, iOverN }: Union): Promise<Contour[]> {
  // With existing sites, the contour at the criterion is what the zone would be without them.
  const loaded = radars.some(({ load }) => load !== undefined);
  const levelsDb = [...new Set([...study.contourLevelsDb, study.criterionDb])]
    .filter((levelDb) => loaded || levelDb !== study.criterionDb)
    .sort((a, b) => a - b);
  if (levelsDb.length === 0) return [];
  const [drawn, ...insides] = CellMask.overEach(iOverN, [NO_DATA, ...levelsDb]);
  const tasks = insides.map(({ words }, index) => ({ inside: words, thresholdDb: levelsDb[index] }));
  const contours: Contour[] = [];
  await runInOrder(options, TRACE_CONTOUR, tasks, { grid: iOverN.grid, drawn: drawn.words }, (contour) => {
    const levelDb = contour.thresholdDb;
    contour.truncated ||= radars.length > 1 && radars.some((zone) => traceAbove(zone.iOverN, levelDb).truncated);
    contour.truncated ||= radars.some(({ plan, rim }) => plan.platform.moving && rim.iOverNDb > levelDb);
    contours.push(contour);
  });
  return contours;
}
