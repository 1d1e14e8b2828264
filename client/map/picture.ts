// The map as a PNG that can stand alone: with its title, figures, caveats, legend, scale and credits.
import type { MapLibreMap } from "maplibre-gl";
import type { Effect } from "../../terrain/caveat.js";
import { auditText } from "../lib/audit-text.js";
import { EFFECT_WORDS } from "../lib/caveats.js";
import { areaFigure, levelText, plain, reachText } from "../lib/format.js";
import { destination, nearLongitude, roundStep } from "../lib/geometry.js";
import { FONT, INK, scaleOf } from "../lib/scales.js";
import { boundWord, clipText, emptyText, existingSitesText, marksOf, type ZoneMark } from "../lib/zone-marks.js";
import { pointsOf, radarName } from "../state/radars.js";
import { study } from "../state/study.js";
import { layer } from "../state/view.js";
import { result, stale } from "../state/zones.js";
import { theMap } from "./create-map.js";
import { credits } from "./credits.js";
import { drawSite, haloText } from "./images.js";
import { type MapKey, mapKeys } from "./keys.js";
import { AUX_XML, worldFileOf } from "./world-file.js";

type Pen = OffscreenCanvasRenderingContext2D;

const MARGIN = 16;
const GREY = "#566270";

function write(pen: Pen, text: string, x: number, y: number, font: string, colour: string = INK): number {
  Object.assign(pen, { font: `${font} ${FONT}`, fillStyle: colour }).fillText(text, x, y);
  return pen.measureText(text).width;
}

function wrapped(text: string, font: string, width: number): string[] {
  const pen = Object.assign(new OffscreenCanvas(1, 1).getContext("2d")!, { font: `${font} ${FONT}` });
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && pen.measureText(longer).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

function drawRadars(pen: Pen, map: MapLibreMap): void {
  study.value.radars.forEach((_, index) => {
    const [first] = pointsOf(index);
    if (first === undefined) return;
    const { x, y } = map.project([nearLongitude(first[0], map.getCenter().lng), first[1]]);
    Object.assign(pen, { fillStyle: INK, strokeStyle: "#fff", lineWidth: 4, font: `600 12px ${FONT}` }).beginPath();
    pen.arc(x, y, 6, 0, 2 * Math.PI);
    pen.stroke();
    pen.fill();
    haloText(pen, radarName(index), x + 12, y + 4, INK);
  });
}

/** The scale is exact only at the map's middle latitude. */
function drawScaleBar(pen: Pen, map: MapLibreMap, y: number): void {
  const middle = map.getCenter().toArray();
  const pixelsPerKm = map.project(destination(middle, 90, 1)).x - map.project(middle).x;
  const lengthKm = roundStep(160 / pixelsPerKm);
  Object.assign(pen, { fillStyle: "#fff" }).fillRect(MARGIN - 1, y - 1, lengthKm * pixelsPerKm + 2, 6);
  Object.assign(pen, { fillStyle: INK, font: `600 12px ${FONT}` }).fillRect(MARGIN, y, lengthKm * pixelsPerKm, 4);
  haloText(pen, lengthKm < 1 ? `${plain(1000 * lengthKm)} m` : `${plain(lengthKm)} km`, MARGIN, y - 6, INK);
}

function drawLegend(pen: Pen, top: number, criterionDb: number): void {
  const { title, colours, labels, named, criterionAt } = scaleOf(layer.value, criterionDb);
  const step = 280 / colours.length;
  write(pen, title, MARGIN, top + 20, "600 12px");
  colours.forEach((colour, index) => {
    Object.assign(pen, { fillStyle: colour }).fillRect(MARGIN + index * step, top + 28, step, 12);
    pen.textAlign = "center";
    write(
      pen,
      labels[index] ?? "",
      MARGIN + (index + (named ? 0.5 : 1)) * step,
      top + 55,
      `${index === criterionAt ? 700 : 400} 11px`,
    );
    pen.textAlign = "left";
  });
  Object.assign(pen, { strokeStyle: "#c5ccd4", lineWidth: 1 }).strokeRect(MARGIN, top + 28, 280, 12);
  mapKeys().forEach((key, index) =>
    drawKey(pen, key, MARGIN + 310 + 140 * Math.floor(index / 3), top + 16 + 18 * (index % 3)),
  );
}

function drawKey(pen: Pen, { label, colour, style }: MapKey, x: number, y: number): void {
  const dashes: Record<string, number[] | undefined> = { solid: [], dashed: [5, 3], dotted: [2, 3], hatched: [1, 3] };
  pen.setLineDash(dashes[style] ?? []);
  if (style === "ring")
    Object.assign(pen, { strokeStyle: colour, lineWidth: 2 }).stroke(new Path2D(`M${x + 4} ${y}a7 7 0 1 0 0 -.01z`));
  else if (dashes[style] === undefined) drawSite(pen, style, x + 11, y);
  else
    Object.assign(pen, { strokeStyle: colour, lineWidth: style === "hatched" ? 9 : 2 }).stroke(
      new Path2D(`M${x} ${y}h22`),
    );
  write(pen, label, x + 28, y + 4, "400 12px");
}

/** Must run just after a frame: the browser does not keep the map's pixels beyond it. */
function compose(map: MapLibreMap): { canvas: OffscreenCanvas; marks: ZoneMark[]; worldFile: string } {
  const { summary } = result.value!;
  const marks = marksOf(summary, stale.value);
  const { clientWidth: width, clientHeight: height } = map.getCanvas();
  const lines = (text: string, font: string, colour: string): [string, string, string][] =>
    wrapped(text, font, width - 2 * MARGIN).map((line) => [line, font, colour]);
  const caveatLines = (effect: Effect, font: string, colour: string): ReturnType<typeof lines> =>
    summary.caveats
      .filter((one) => one.effect === effect)
      .flatMap(({ message }) => lines(`${EFFECT_WORDS[effect]}: ${message}`, font, colour));
  const least = boundWord(summary);
  const size =
    summary.areaKm2 === 0
      ? emptyText(summary)
      : `${least}${areaFigure(summary.areaKm2)} km², out to ${least}${reachText(summary.maxRangeKm)}.`;
  const figures = `Exclusion zone, I/N over ${levelText(summary.thresholdDb)} dB for ${plain(summary.study.propagation.timePercent)} % of the time: ${size}`;
  const head = [
    ...lines(summary.study.name, "650 17px", INK),
    ...marks.flatMap(({ label, text }) => lines(`${label.toUpperCase()}: ${text}`, "700 13px", "#b3261e")),
    ...lines([figures, clipText(summary), existingSitesText(summary)].filter(Boolean).join(" "), "400 13px", INK),
    ...lines(`Transmitter: ${summary.transmitter}.`, "400 13px", INK),
    ...(summary.audit ? lines(auditText(summary.audit), "400 13px", INK) : []),
    ...caveatLines("may-understate", "600 12px", "#7a4b00"),
  ];
  const foot = [
    ...caveatLines("may-overstate", "400 11px", INK),
    ...caveatLines("note", "400 11px", GREY),
    ...lines(`${credits(map)} · radarzone ${summary.product.version}`, "400 11px", GREY),
  ];
  const top = 18 + 21 * head.length;
  const scale = Math.max(2, devicePixelRatio);
  const canvas = new OffscreenCanvas(scale * width, scale * (top + height + 78 + 15 * foot.length));
  const pen = canvas.getContext("2d", { willReadFrequently: true })!;
  Object.assign(pen, { fillStyle: "#fff" }).fillRect(0, 0, canvas.width, canvas.height);
  pen.scale(scale, scale);
  head.forEach(([text, font, colour], index) => write(pen, text, MARGIN, 26 + 21 * index, font, colour));
  pen.save();
  pen.translate(0, top);
  pen.clip(new Path2D(`M0 0H${width}V${height}H0z`));
  pen.drawImage(map.getCanvas(), 0, 0, width, height);
  drawRadars(pen, map);
  drawScaleBar(pen, map, height - 20);
  pen.restore();
  drawLegend(pen, top + height, summary.thresholdDb);
  foot.forEach(([text, font, colour], index) => write(pen, text, MARGIN, top + height + 78 + 15 * index, font, colour));
  return { canvas, marks, worldFile: worldFileOf(map, top, scale) };
}

export interface MapPicture {
  png: Blob;
  marks: ZoneMark[];
  /** The text of NAME.pgw, in EPSG:3857. It places the whole picture, with its heading and legend. */
  worldFile: string;
  /** The text of NAME.png.aux.xml, which names that coordinate system. */
  auxXml: string;
}

export async function mapPicture(): Promise<MapPicture> {
  const map = theMap.value!;
  map.setPixelRatio(Math.max(2, devicePixelRatio));
  const { canvas, marks, worldFile } = await new Promise<ReturnType<typeof compose>>((resolve) => {
    void map.once("idle", () => resolve(compose(map)));
    map.triggerRepaint();
  }).finally(() => map.setPixelRatio(devicePixelRatio));
  return { png: await canvas.convertToBlob({ type: "image/png" }), marks, worldFile, auxXml: AUX_XML };
}
