import { InputError } from "../../terrain/input-error.js";
import { computeSeparation, type Separation } from "../analysis/zones/separation.js";
import { SEPARATION_FILES, separationFiles } from "../export/separation-files.js";
import { checkWritable, writeFolder } from "../export/write-folder.js";
import { threadRunner } from "../jobs/thread-runner.js";
import { shown } from "../study/fault.js";
import { rangeFigure } from "../study/figures.js";
import { numbersIn } from "../study/number-list.js";
import { AXIS_NAMES, type AxisName, type SeparationAxes } from "../study/separation-rows.js";
import { openStudy } from "./open-study.js";
import { aligned, printCaveats, withProgress } from "./terminal.js";
import { tuneCompilerForShortRuns } from "./tune-compiler.js";

interface Options extends Partial<Record<AxisName, string>> {
  out?: string;
  json?: boolean;
  threads?: number;
}

/** `radarzone separation STUDY --power-dbm A,B,…`. */
export async function separationCommand(file: string, options: Options): Promise<void> {
  const axes: SeparationAxes = {};
  for (const axis of AXIS_NAMES) {
    const text = options[axis];
    if (text === undefined) continue;
    axes[axis] = numbersIn(text, text.split(",").length);
    const flag = `--${axis.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
    if (axes[axis] === undefined)
      throw new InputError(`must be numbers with commas between them, not ${shown(text)}`, flag);
  }
  const { study, baseDir } = await openStudy(file);
  if (options.out !== undefined) await checkWritable(options.out);
  const runner = threadRunner(options.threads, { callerHelps: true });
  tuneCompilerForShortRuns();
  const table = await withProgress((onProgress) =>
    computeSeparation(study, axes, { baseDir, runner, onProgress }),
  ).finally(() => runner.close());
  if (options.out !== undefined) await writeFolder(options.out, separationFiles(table));
  printCaveats(table.caveats);
  const wrote =
    options.out === undefined ? [] : [`Wrote ${Object.keys(SEPARATION_FILES).join(", ")} to ${options.out}`];
  console.log(options.json ? JSON.stringify(table, null, 2) : [...linesOf(table), ...wrote].join("\n"));
}

function linesOf({ rows, study }: Separation): string[] {
  const height = study.transmitter.heightM === undefined ? "Altitude m" : "Height m";
  const cells = rows.map((row) => [
    ...AXIS_NAMES.map((axis) => String(row[axis] ?? "-")),
    rangeFigure(row.maxRangeKm),
    row.areaKm2.toFixed(row.areaKm2 < 10 ? 3 : 1),
    row.complete ? "" : "NOT COMPLETE",
  ]);
  return aligned([["GHz", height, "Off axis °", "dBm", "Distance km", "Area km²", ""], ...cells], 6);
}
