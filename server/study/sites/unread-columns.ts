// Every column is accounted for. One that is not read is judged by its cells, which look alike in every language.
import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { shown } from "../fault.js";
import { designatedMhz, tidied } from "./cells/numbers.js";
import { isAntennaWord } from "./cells/words.js";
import type { Column } from "./layouts/columns.js";
import { MEANINGS, spellingsOf } from "./layouts/meanings.js";
import { squashed } from "./layouts/squashed.js";
import { type SiteFault, someOf } from "./site-faults.js";
import { type Cell, type Table, textOf } from "./tables/table.js";

/** The quantities that decide a verdict: the keys that give each, and how a column for it could be called. */
export const DECIDING = {
  power: { keys: ["powerDbm", "eirpDbm"], example: "power_dbm, power_w or eirp_dbm" },
  frequency: { keys: ["frequencyGhz"], example: "frequency_ghz or frequency_mhz" },
  bandwidth: { keys: ["bandwidthMhz"], example: "bandwidth_mhz" },
  height: { keys: ["heightM", "altitudeM"], example: "height_m, above the ground" },
  gain: { keys: ["antenna.gainDbi", "antenna.file", "antenna.diameterM"], example: "gain_dbi" },
};

export type Deciding = keyof typeof DECIDING;

/** What the rows left open. */
export interface Gaps {
  /** The quantities that some site would take from the study. */
  lacking: Set<Deciding>;
  lacksPattern: boolean;
  /** Whether every coordinate is a whole number of minutes, as if a part of it were missing. */
  isCoarse: boolean;
  /** Whether no coordinate says its hemisphere. */
  isUnsigned: boolean;
}

const MOST_SAMPLES = 50;
const NUMBER = /^[+-]?\d[\d.,' ]*(?:e[+-]?\d+)? *([\p{L}°]{0,8})$/iu;
const ALL_UNITS = new Set(
  Object.values(MEANINGS)
    .flatMap(({ units }) => [...spellingsOf(units ?? {}).keys()])
    .filter((unit) => unit !== ""),
);

/** Keeps the first values of every column. */
export class ColumnSamples {
  readonly texts: string[][] = [];

  add(cells: Cell[]): void {
    for (let index = 0; index < cells.length; index++) {
      const texts = (this.texts[index] ??= []);
      if (cells[index] === "" || cells[index] === "-" || texts.length >= MOST_SAMPLES) continue;
      const text = textOf(cells[index]);
      if (!/^-*$/.test(text)) texts.push(text);
    }
  }
}

/** The unit at the end of a heading, in brackets or as a word of its own; "" if there is none that we know. */
function unitIn(heading: string): string {
  const unit = squashed(
    /[\p{L}°]*(?=[)\]）]?$)/u.exec(heading.slice(-20).replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll}*$)(?<!dB?|[km])/u, " "))![0],
  );
  return ALL_UNITS.has(unit) ? unit : "";
}

/** Whether a column's cells are numbers, in no unit or in one that fits a quantity. */
function couldHold(heading: string, texts: string[], quantity: Deciding): boolean {
  const spellings = spellingsOf(MEANINGS[quantity].units!);
  const fits = (unit: string): boolean => unit === "" || spellings.has(unit) || (quantity === "power" && unit === "db");
  const fitting = texts.filter((text) => {
    const unit = NUMBER.exec(tidied(text))?.[1];
    if (designatedMhz(text) > 0) return quantity === "bandwidth";
    return unit !== undefined && !/^\d+\.\d+\.\d{4}$/.test(text) && fits(squashed(unit) || unitIn(heading));
  });
  return 2 * fitting.length >= texts.length;
}

const REMEDY = "say what it means, or that it is not needed, in a layout";

function faultOf(heading: string, texts: string[], gaps: Gaps): string | undefined {
  const all = (test: (text: string) => boolean): boolean => texts.every(test);
  if (/^(tx|antenna|ant)*tilt(angle)?(deg|degrees)?$/.test(squashed(heading)))
    return "does not say whether up or down is positive; call it elevation_deg if up is positive, or downtilt_deg if down is";
  const quantities = [...gaps.lacking].filter((quantity) => couldHold(heading, texts, quantity));
  if (quantities.length > 0) {
    const likely = quantities.find((quantity) => squashed(heading).includes(quantity)) ?? quantities[0];
    return `is not a heading or a unit that can be read, and may hold the ${quantities.join(" or ")} that would otherwise come from the study; write one such as ${DECIDING[likely].example}, or ${REMEDY}`;
  }
  if (gaps.isCoarse && all((text) => /^\d{1,2}([.,]\d+)?$/.test(text) && parseFloat(text) < 60))
    return `is not read, and may hold the coordinates' minutes or seconds; call it lat_min, lon_sec or the like, or ${REMEDY}`;
  if (
    gaps.isUnsigned &&
    (all((text) => /^[NS]$/i.test(text)) || all((text) => /^[EWO]$/i.test(text))) &&
    !all((text) => /^[NE]$/i.test(text)) &&
    !all((text) => text === "W" && gaps.lacking.has("power"))
  )
    return `is not read, and may hold the coordinates' hemispheres; call it lat_dir or lon_dir, or ${REMEDY}`;
  if (all((text) => ALL_UNITS.has(squashed(text)) && !/^s$/i.test(text)))
    return `holds units, but not plainly those of one column; put it just after that column, or ${REMEDY}`;
  if (gaps.lacksPattern && texts.some((text) => text.length < 20 && isAntennaWord(text)))
    return `is not read, and names omnis or sectors, which would get the study's antenna; call it antenna_type, or ${REMEDY}`;
  return undefined;
}

/** The faults of the unread columns that could change a verdict, and a caveat that names all that are unread. */
export function accountFor(
  unread: number[],
  { headings, number }: Table,
  { texts }: ColumnSamples,
  gaps: Gaps,
  columns: Column[],
): { faults: SiteFault[]; caveats: Caveat[] } {
  const filled = unread.filter((index) => texts[index]?.length > 0);
  const nameOf = (index: number): string => headings[index] || `number ${index + 1}, which has no heading`;
  const hasTilt = columns.some(({ key }) => key === "elevationDeg");
  const faults = filled.flatMap((index) => {
    const message = faultOf(headings[index] ?? "", texts[index], gaps);
    return message === undefined || (hasTilt && message.includes("up or down"))
      ? []
      : [{ row: number, column: nameOf(index), message }];
  });
  const names = someOf(
    filled.map((index) => (headings[index] ? shown(headings[index]) : nameOf(index))),
    60,
  );
  return {
    faults,
    caveats:
      filled.length === 0
        ? []
        : [caveat("list-columns-unused", "may-understate", `Columns that are not used: ${names}.`)],
  };
}
