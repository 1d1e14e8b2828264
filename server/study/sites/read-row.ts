import { type Axis, degreesOf, hemisphereOf } from "./coordinates.js";
import type { Column } from "./headings.js";
import { type DecimalMark, quantityOf, tidied, Unreadable } from "./numbers.js";
import { type Cell, textOf } from "./table.js";
import { isFileName, wordOf } from "./words.js";

export type Values = Map<string, string | number>;

const NOTHING = /^(-*|n\/?a|null|none)$/i;
const PULSE_KEYS = ["pulseWidthUs", "pulseRatePps"];

/** How far two columns of one quantity may differ by rounding: about 50 m, or 0.1 dB, or else 1 %. */
function agree(key: string, one: string | number, other: string | number): boolean {
  if (typeof one === "string" || typeof other === "string") return one === other;
  const tolerance = /itude$|Ghz$/.test(key) ? 0.0005 : /Db[mi]?$/.test(key) ? 0.1 : 0.01 * Math.abs(one);
  return Math.abs(one - other) <= tolerance;
}

/** A reader of rows: it gives the values by key, and reports each cell that it cannot read. */
export function rowReader(
  columns: Column[],
  mark: DecimalMark,
): (cells: Cell[], report: (column: Column, message: string) => void) => Values {
  const whole = columns.filter(({ key }) => !/itude\./.test(key));
  const axes = new Map(
    whole
      .filter(({ key }) => key === "longitude" || key === "latitude")
      .map((column) => {
        const parts = ["minutes", "seconds", "hemisphere"].flatMap(
          (part) => columns.find(({ key }) => key === `${column.key}.${part}`) ?? [],
        );
        return [column, { parts, letter: hemisphereOf(column.heading) }];
      }),
  );

  const valueOf = (column: Column, cells: Cell[]): string | number | Unreadable | undefined => {
    const cell = cells[column.index] ?? "";
    if (column.key === "name") return textOf(cell) || undefined;
    if (typeof cell === "object") return new Unreadable(cell.fault);
    const plain = typeof cell === "number" ? cell : tidied(cell);
    if (typeof plain === "string" && NOTHING.test(plain)) return undefined;
    const axis = axes.get(column);
    if (axis !== undefined) {
      const rest = axis.parts.map(({ index }) => tidied(textOf(cells[index])));
      if (rest[0] === "" && /\d/.test(rest[1] ?? "")) return new Unreadable("has seconds but no minutes");
      return degreesOf(rest.length > 0 ? [plain, ...rest].join(" ").trim() : plain, column.key as Axis, axis.letter);
    }
    return column.units === undefined ? wordOf(column.key, textOf(cell)) : quantityOf(plain, column, mark);
  };

  return (cells, report) => {
    const values: Values = new Map();
    for (const given of whole) {
      const namesFile = given.key === "antenna.pattern" && isFileName(textOf(cells[given.index]));
      const column = namesFile ? { ...given, key: "antenna.file" } : given;
      const value = valueOf(column, cells);
      const earlier = values.get(column.key);
      if (value instanceof Unreadable) report(column, value.message);
      // A list of pulsed and continuous transmitters often has 0 in the pulse columns of the continuous ones.
      else if (value === undefined || (value === 0 && PULSE_KEYS.includes(column.key))) continue;
      else if (earlier === undefined) values.set(column.key, value);
      else if (!agree(column.key, earlier, value)) {
        const first = whole.find(({ key }) => key === column.key)?.heading;
        report(column, `disagrees with the column "${first}"; keep one of the two`);
      }
    }
    return values;
  };
}
