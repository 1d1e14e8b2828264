import { destination, type LonLat } from "../../../../terrain/geodesy.js";
import type { Review, ReviewJson, Verdict } from "../../../analysis/review/review-types.js";
import { fixed } from "../../../study/figures.js";
import { exact, roundStep } from "../figures.js";
import { boundsOf, type Frame } from "../map/frame.js";
import { frameOver, mapFigure, placed } from "../map/map.js";
import { blankPicture, imageOf, rgba } from "../map/picture.js";
import { linesOf } from "../map/radar-lines.js";
import { type Markup, markup } from "../markup.js";
import { lineSample, pathData } from "../page.js";
import { COLOURS } from "../style.js";
import { GRAVITY } from "./verdicts.js";

/** With more sites than this, they are drawn as dots in one image, whose size does not grow with their number. */
const MOST_SYMBOLS = 300;
const MOST_LABELS = 30;
const DENSITY = 2;

const VERDICTS: Verdict[] = ["pass", "case-by-case", "fail"];
const SYMBOLS: Record<Verdict, Markup> = {
  pass: markup`<circle r="3.4" fill="#fff" stroke="${COLOURS.pass}" stroke-width="1.7"/>`,
  "case-by-case": markup`<path d="M0-5.5L5.5 4H-5.5z" fill="${COLOURS.caution}" stroke="#000" stroke-width=".8"/>`,
  fail: markup`<path d="M-4-4h8v8h-8z" fill="${COLOURS.fail}" stroke="#fff"/>`,
};
const DOTS: Record<Verdict, string> = { pass: "#6fb0da", "case-by-case": COLOURS.caution, fail: "#8a2e00" };
const LABELS: Record<Verdict, string> = { pass: "Passes alone", "case-by-case": "Case by case", fail: "Fails alone" };
const RING = markup`<circle r="7.5" fill="none" stroke="#000"/>`;
const BEAM = markup`fill="none" stroke="${COLOURS.ink}" stroke-dasharray="5 3"`;
const LINK = markup`fill="none" stroke="${COLOURS.pass}" stroke-width="1.2"`;

interface Mark {
  name: string;
  position: LonLat;
  /** The worst verdict over all radars. `marginDb` is likewise the least. */
  verdict: Verdict;
  marginDb: number;
  removed: boolean;
}

/** A mark for each site: worst verdict first, then the sites that a remedy removes, then least margin. */
function marksOf({ radars }: ReviewJson): Mark[] {
  const removed = new Set(radars.flatMap(({ remedies }) => remedies?.removal.sites ?? []));
  const marks = new Map<string, Mark>();
  for (const { sites } of radars) {
    for (const { name, position, verdict, marginDb } of sites) {
      const mark = marks.get(name) ?? { name, position, verdict, marginDb, removed: removed.has(name) };
      if (GRAVITY[verdict] > GRAVITY[mark.verdict]) mark.verdict = verdict;
      mark.marginDb = Math.min(mark.marginDb, marginDb);
      marks.set(name, mark);
    }
  }
  return [...marks.values()].sort(
    (a, b) =>
      GRAVITY[b.verdict] - GRAVITY[a.verdict] || Number(b.removed) - Number(a.removed) || a.marginDb - b.marginDb,
  );
}

export function reviewMap({ json, windows, backdrop }: Review, height: number): Markup {
  const { study, radars } = json;
  const marks = marksOf(json);
  // A radar that is too far from every site is not reviewed. Drawing it would zoom the map out too far.
  const reviewed = study.radars.filter(({ name }) => radars.some((radar) => radar.name === name));
  const lines = reviewed.flatMap(linesOf);
  const frame = frameOver(boundsOf([...lines, marks.map(({ position }) => position)], lines[0][0][0]), height);
  const crowded = marks.length > MOST_SYMBOLS;
  const drawn = marks.slice(0, crowded ? MOST_LABELS : MOST_SYMBOLS);
  const beams = radars.map(({ worst, sites }) => {
    const reachKm = 1.1 * sites.reduce((a, b) => (b.sharePercent > a.sharePercent ? b : a)).budget.distanceKm;
    const places = Array.from({ length: 17 }, (_, step) =>
      destination(worst.position, worst.azimuthDeg, (reachKm * step) / 16),
    );
    return markup`<path d="${pathData(frame.lineOf(places))}" ${BEAM}/>`;
  });
  const links = crowded
    ? []
    : json.sites.flatMap(({ position, farEnd }) =>
        farEnd
          ? markup`<path d="${pathData([position, farEnd.position].map((end) => frame.pointOf(end)))}" ${LINK}/>`
          : [],
      );
  return mapFigure(frame, {
    heights: (backdrop ? [backdrop] : windows).map((window) => ({ window })),
    radars: reviewed,
    areas: crowded && dotsOf(frame, marks),
    marks: [
      reviewed.length === 1 && reviewed[0].position && rangeRings(frame, reviewed[0].position),
      beams,
      links,
      drawn
        .toReversed()
        .map((mark) => placed(markup`${SYMBOLS[mark.verdict]}${mark.removed && RING}`, frame.pointOf(mark.position))),
    ],
    labels: drawn.slice(0, MOST_LABELS).map(({ name, position }) => ({ at: frame.pointOf(position), text: name })),
    legend: [
      ...VERDICTS.toReversed().map((verdict) => {
        const count = marks.filter((mark) => mark.verdict === verdict).length;
        const dot = markup`<g transform="translate(-4 0)">${SYMBOLS[verdict]}</g><path d="M5-2h4v4h-4z" fill="${DOTS[verdict]}"/>`;
        return (
          count > 0 && { symbol: crowded ? dot : SYMBOLS[verdict], label: `${LABELS[verdict]} (${fixed(count, 0)})` }
        );
      }),
      drawn.some(({ removed }) => removed) && {
        symbol: markup`<g transform="scale(.8)">${RING}</g>`,
        label: "Its removal is part of a remedy",
      },
      links.length > 0 && { symbol: lineSample(LINK), label: "Link" },
      { symbol: lineSample(BEAM), label: "Worst pointing" },
    ],
    description: "Map of the sites, by verdict",
    caption: `${radars.length > 1 ? "Each site has its worst verdict over all radars. " : ""}${crowded ? `The ${MOST_LABELS} most important sites have symbols, and all others are dots. ` : ""}The symbols are for each site alone.${backdrop ? "" : " Hills are drawn only near the paths."}`,
  });
}

/** Where dots overlap, the one with the worse verdict is on top. */
function dotsOf(frame: Frame, marks: Mark[]): Markup {
  const picture = blankPicture(frame, DENSITY);
  const { width, pixels } = picture;
  for (const { position, verdict } of marks.toReversed()) {
    const [x, y] = frame.pointOf(position).map((units) => Math.round(units * DENSITY));
    const half = marks.length > 20_000 && verdict === "pass" ? 1 : 2;
    for (let row = y - half; row < y + half; row++)
      pixels.fill(1 + GRAVITY[verdict], row * width + x - half, row * width + x + half);
  }
  return imageOf(picture, [rgba("#ffffff", 0), ...VERDICTS.map((verdict) => rgba(DOTS[verdict]))], "sites");
}

function rangeRings(frame: Frame, centre: LonLat): Markup[] {
  const stepKm = roundStep((frame.height * frame.metresPerUnit(frame.height / 2)) / 6000);
  return [1, 2, 3, 4].map((ring) => {
    const places = Array.from({ length: 90 }, (_, step) => destination(centre, 4 * step, ring * stepKm));
    const [x, y] = frame.pointOf(destination(centre, 290, ring * stepKm));
    return markup`<path d="${pathData(frame.lineOf(places))}z" fill="none" stroke="${COLOURS.faint}" stroke-opacity=".5" stroke-width=".7"/>
      <text x="${x + 3}" y="${y + 4}" opacity=".6">${exact(ring * stepKm)} km</text>`;
  });
}
