import { TOWNS_CREDIT, townsIn } from "../../../../terrain/atlas/towns.js";
import type { Bounds } from "../../../../terrain/geodesy.js";
import type { Radar } from "../../../radio/stations.js";
import { type Content, type Markup, markup } from "../markup.js";
import { figure, type LegendEntry, lineSample, pathData, type Point, swatch } from "../page.js";
import { COLOURS } from "../style.js";
import { Frame } from "./frame.js";
import { graticule, northArrow, scaleBar, scaleNote } from "./furniture.js";
import { type Label, placeLabels } from "./labels.js";
import { linesOf } from "./radar-lines.js";
import { type Heights, reliefOf } from "./relief.js";

const WIDTH = 660;
const LABEL_ROOM = 18;
const MOST_TOWNS = 25;

const RADAR = markup`<path d="M0-8L2-2.6L7.6-2.5L3.2 1L4.7 6.5L0 3.3L-4.7 6.5L-3.2 1L-7.6-2.5L-2-2.6z" fill="#000" stroke="#fff" stroke-width="2.4" stroke-linejoin="round" paint-order="stroke"/>`;
const ROUTE = markup`fill="none" stroke="#000" stroke-width="2" stroke-linejoin="round"`;
const AREA = markup`fill="none" stroke="#000" stroke-width="1.8" stroke-dasharray="8 3 2 3"`;

export const frameOver = (bounds: Bounds, height: number): Frame => new Frame(bounds, WIDTH, height);

export interface MapContent {
  heights: Heights[];
  radars: readonly Radar[];
  /** Drawn under the coast. */
  areas?: Content;
  /** Drawn over the coast, and under the radars. */
  marks?: Content;
  labels?: Label[];
  legend: (LegendEntry | false)[];
  description: string;
  caption: string;
  /** Words across the top of the map, which stay with it if it is copied out. */
  stamp?: string;
}

export const placed = (symbol: Markup, [x, y]: Point): Markup =>
  markup`<g transform="translate(${x} ${y})">${symbol}</g>`;

export function mapFigure(frame: Frame, content: MapContent): Markup {
  const { radars, stamp } = content;
  const { width, height } = frame;
  const relief = reliefOf(frame, content.heights);
  const marks = radars.map((radar) => radarMark(frame, radar));
  const towns = townsIn(
    [frame.longitudeAt(0), frame.latitudeAt(height), frame.longitudeAt(width), frame.latitudeAt(0)],
    MOST_TOWNS,
  ).map(({ name, position }): Label => ({ at: frame.pointOf(position), text: name, dot: true }));
  const ground = relief.shaded ? " Relief is shaded from the study’s terrain." : "";
  const coast = relief.roughCoast
    ? ` ${relief.shaded ? "Beyond it the" : "The"} coast is Natural Earth’s, which may be some kilometres out.`
    : "";
  return figure(
    {
      width: width + LABEL_ROOM + 1,
      height: height + LABEL_ROOM,
      description: content.description,
      legend: [
        ...content.legend,
        radars.some(({ position }) => position) && {
          symbol: markup`<g transform="scale(.85)">${RADAR}</g>`,
          label: "Radar",
        },
        radars.some(({ route }) => route) && { symbol: lineSample(ROUTE), label: "Radar’s route" },
        radars.some(({ operatingArea }) => operatingArea) && {
          symbol: lineSample(AREA),
          label: "Radar’s operating area",
        },
        relief.hasSea && { symbol: swatch(COLOURS.sea), label: "Sea" },
      ],
      caption: `${content.caption}${ground}${coast}${towns.length > 0 ? ` ${TOWNS_CREDIT}.` : ""} Mercator projection, WGS 84.${scaleNote(frame)}`,
    },
    markup`<g class="map" transform="translate(${LABEL_ROOM} 1)">
      <svg width="${width}" height="${height}">${relief.image}${content.areas}${relief.coast}${content.marks}</svg>
      ${graticule(frame)}${marks.map(({ svg }) => svg)}
      ${placeLabels(frame, [...marks.map((mark) => ({ ...mark, insists: true })), ...(content.labels ?? []), ...towns])}
      ${scaleBar(frame)}${northArrow(frame)}
      ${
        stamp &&
        markup`<rect width="${20 + 11.5 * stamp.length}" height="26" fill="${COLOURS.fail}"/><text class="stamp" x="10" y="19" textLength="${11.5 * stamp.length}">${stamp}</text>`
      }</g>`,
  );
}

function radarMark(frame: Frame, radar: Radar): Label & { svg: Markup } {
  const lines = linesOf(radar).map((line) => thinned(frame.lineOf(line)));
  const [[at]] = lines;
  if (radar.position !== undefined) return { at, text: radar.name, svg: placed(RADAR, at) };
  const data = lines.map(pathData);
  const start = radar.route && markup`<circle cx="${at[0]}" cy="${at[1]}" r="3.5"/>`;
  const svg = markup`<path d="${data}" fill="none" stroke="#fff" stroke-width="4" stroke-linejoin="round"/>
    <path class="whereabouts" d="${data}" ${radar.route === undefined ? AREA : ROUTE}/>${start}`;
  return { at, text: radar.name, svg };
}

/** Drops each point that is within half a unit of the last point kept. The ends always stay. */
function thinned(points: Point[]): Point[] {
  let kept = points[0];
  return points.filter((point, index) => {
    const isEnd = index === 0 || index === points.length - 1;
    if (!isEnd && Math.hypot(point[0] - kept[0], point[1] - kept[1]) < 0.5) return false;
    kept = point;
    return true;
  });
}
