import { shortened } from "../figures.js";
import { type Markup, markup } from "../markup.js";
import type { Point } from "../page.js";
import type { Frame } from "./frame.js";

export interface Label {
  at: Point;
  text: string;
  /** Whether the label may cover other marks when there is no free room. */
  insists?: boolean;
  /** For a town: a lighter label, which brings its own mark. If it finds no room, the mark is left out too. */
  dot?: boolean;
}

type Box = [left: number, top: number, right: number, bottom: number];

const CHARACTER_WIDTH = 6.6;
const MOST_CHARACTERS = 24;
const GAP = 9;

const overlap = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/** Puts each label beside its mark, in the order given. A label that finds no room is left out. */
export function placeLabels({ width, height }: Frame, labels: readonly Label[]): Markup {
  const taken: Box[] = [];
  const marks = labels.filter(({ dot }) => !dot).map(({ at: [x, y] }): Box => [x - 4, y - 4, x + 4, y + 4]);
  const placed = labels.map(({ at: [x, y], text, insists, dot }) => {
    const shown = shortened(text, MOST_CHARACTERS);
    const length = CHARACTER_WIDTH * [...shown].length;
    const choices: [left: number, middle: number, anchor: string, anchorX: number][] = [
      [x + GAP, y, "start", x + GAP],
      [x - GAP - length, y, "end", x - GAP],
      [x - length / 2, y - GAP - 6, "middle", x],
      [x - length / 2, y + GAP + 6, "middle", x],
    ];
    const boxOf = ([left, middle]: (typeof choices)[number]): Box => [left, middle - 6, left + length, middle + 6];
    const clearOf = (others: Box[]): (typeof choices)[number] | undefined =>
      choices.find((choice) => {
        const box = boxOf(choice);
        const inside = box[0] >= 0 && box[1] >= 0 && box[2] <= width && box[3] <= height;
        return inside && !others.some((other) => overlap(box, other));
      });
    const chosen = clearOf([...taken, ...marks]) ?? (insists ? clearOf(taken) : undefined);
    if (chosen === undefined) return false;
    taken.push(boxOf(chosen));
    const [, middle, anchor, anchorX] = chosen;
    const mark = dot && markup`<circle cx="${x}" cy="${y}" r="2.2" fill="#fff" stroke="#000"/>`;
    return markup`${mark}<text class="halo"${dot && markup` style="font-weight:normal"`} x="${anchorX}" y="${middle + 4}" text-anchor="${anchor}">${shown}</text>`;
  });
  return markup`${placed}`;
}
