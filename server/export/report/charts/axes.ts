import { exact, multiplesWithin, roundStep } from "../figures.js";
import { type Markup, markup } from "../markup.js";
import { COLOURS } from "../style.js";

export const CHART_WIDTH = 680;
const [LEFT, RIGHT, TOP, BOTTOM] = [56, 18, 8, 33];

export interface Axis {
  title: string;
  low: number;
  high: number;
  step: number;
  label?: (value: number) => string;
}

export interface Axes {
  xAt: (value: number) => number;
  yAt: (value: number) => number;
  /** The grid, ticks and titles. */
  svg: Markup;
}

/** An axis with round ends that holds a range. */
export function axisOver(title: string, low: number, high: number): Axis {
  const step = roundStep((high - low || 1) / 6);
  const first = Math.floor(low / step);
  return { title, step, low: step * first, high: step * Math.max(first + 1, Math.ceil(high / step)) };
}

const CARDINALS: Record<number, string> = { 0: " N", 90: " E", 180: " S", 270: " W", 360: " N" };

export function azimuthAxis(title: string): Axis {
  return { title, low: 0, high: 360, step: 30, label: (degrees) => `${degrees}°${CARDINALS[degrees] ?? ""}` };
}

export function axesOf(across: Axis, up: Axis, height: number, width = CHART_WIDTH): Axes {
  const [right, bottom] = [width - RIGHT, height - BOTTOM];
  const xAt = (value: number): number => LEFT + ((value - across.low) / (across.high - across.low)) * (right - LEFT);
  const yAt = (value: number): number => bottom - ((value - up.low) / (up.high - up.low)) * (bottom - TOP);
  const ticks = ({ low, high, step, label = exact }: Axis): [number, string][] =>
    multiplesWithin(low, high, step).map((value) => [value, label(value)]);
  const lines = [
    ...ticks(across).map(([value]) => markup`M${xAt(value)} ${TOP}V${bottom + 3}`),
    ...ticks(up).map(([value]) => markup`M${LEFT - 3} ${yAt(value)}H${right}`),
  ];
  const svg = markup`<path d="${lines}" stroke="${COLOURS.rule}" stroke-width=".7"/>
    <path d="M${LEFT} ${TOP}V${bottom}H${right}" fill="none" stroke="${COLOURS.ink}"/>
    ${ticks(across).map(([value, label]) => markup`<text x="${xAt(value)}" y="${bottom + 14}" text-anchor="middle">${label}</text>`)}
    ${ticks(up).map(([value, label]) => markup`<text x="${LEFT - 6}" y="${yAt(value) + 4}" text-anchor="end">${label}</text>`)}
    <text x="${(LEFT + right) / 2}" y="${height - 4}" text-anchor="middle">${across.title}</text>
    <text transform="translate(10 ${(TOP + bottom) / 2}) rotate(-90)" text-anchor="middle">${up.title}</text>`;
  return { xAt, yAt, svg };
}
