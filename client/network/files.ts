// Saving a simulation's files. Each shows the boundary too, while the map does.
import { downloadResult, type Held, keepResult, openReport } from "../api/results.js";
import { fileStem } from "../lib/files.js";
import { notify } from "../state/notices.js";
import { studyName } from "../state/study.js";
import { boundaries, boundaryCorners, finalSimulated, runNetwork } from "./run.js";

const held = (): Held => ({ id: finalSimulated.value!.id, again: runNetwork });
const corners = (): number | undefined => boundaries.value && boundaryCorners.value;
const query = (): { corners?: string } => ({ corners: corners()?.toString() });
const named = (file: string): string => `${fileStem(studyName.value)}-network-${file}`;

export const saveNetworkFile = (file: string): Promise<void> => downloadResult(held(), file, named(file), query());

export const openNetworkReport = (): Promise<void> => openReport(held(), named("report.html"), query());

export async function keepNetwork(): Promise<void> {
  await keepResult(held().id, { corners: corners() });
  notify("info", "The result is kept on the server. Find it under Studies.");
}
