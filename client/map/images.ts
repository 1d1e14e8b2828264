// Labels are images drawn here, so that they need no glyph server and look the same on any base map.
import type { MapLibreMap } from "maplibre-gl";
import { FONT, INK, VERDICT_COLOURS } from "../lib/scales.js";

const PIXEL_RATIO = 2;

type Pen = OffscreenCanvasRenderingContext2D;

function drawn(width: number, height: number, draw: (pen: Pen) => void): ImageData {
  const canvas = new OffscreenCanvas(Math.ceil(width) * PIXEL_RATIO, height * PIXEL_RATIO);
  const pen = canvas.getContext("2d", { willReadFrequently: true })!;
  pen.scale(PIXEL_RATIO, PIXEL_RATIO);
  draw(pen);
  return pen.getImageData(0, 0, canvas.width, canvas.height);
}

export function haloText(pen: Pen, text: string, x: number, y: number, colour: string): void {
  Object.assign(pen, { lineJoin: "round", lineWidth: 3.5, strokeStyle: "#fffffff0", fillStyle: colour });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}

export const labelImage = (text: string, colour: string): string => `label:${colour}:${text}`;

function label(colour: string, text: string, left: number = 3, drawMark?: (pen: Pen) => void): ImageData {
  const font = `600 11px ${FONT}`;
  const { width } = Object.assign(new OffscreenCanvas(1, 1).getContext("2d")!, { font }).measureText(text);
  return drawn(left + width + 3, 16, (pen) => {
    haloText(Object.assign(pen, { font }), text, left, 12, colour);
    drawMark?.(pen);
  });
}

/** From the left edge of a town's image to the middle of its dot. */
export const TOWN_DOT_PIXELS: number = 5;

function townDot(pen: Pen): void {
  pen.arc(TOWN_DOT_PIXELS, 8, 2.5, 0, 2 * Math.PI);
  pen.stroke();
  pen.fill();
}

/** Each verdict has a shape as well as a colour. */
export function drawSite(pen: Pen, verdict: string, x: number, y: number): void {
  pen.beginPath();
  if (verdict === "fail")
    for (const [dx, dy] of [
      [0, -8],
      [8, 6],
      [-8, 6],
    ])
      pen.lineTo(x + dx, y + dy);
  else if (verdict === "case-by-case")
    for (const [dx, dy] of [
      [0, -7.5],
      [7.5, 0],
      [0, 7.5],
      [-7.5, 0],
    ])
      pen.lineTo(x + dx, y + dy);
  else pen.arc(x, y, 5.5, 0, 2 * Math.PI);
  pen.closePath();
  const colours: Record<string, string | undefined> = VERDICT_COLOURS;
  Object.assign(pen, {
    fillStyle: colours[verdict] ?? "#7b8694",
    strokeStyle: "#fff",
    lineWidth: 3,
    lineJoin: "round",
  });
  pen.stroke();
  pen.fill();
  Object.assign(pen, { strokeStyle: "#10151b", lineWidth: 0.8 }).stroke();
}

function hatch(pen: Pen): void {
  pen.strokeStyle = "#56627088";
  for (const x of [-8, 0, 8]) {
    pen.moveTo(x, 8);
    pen.lineTo(x + 8, 0);
  }
  pen.stroke();
}

function arrow(pen: Pen): void {
  const head = new Path2D("M3 2L14 8L3 14z");
  Object.assign(pen, { fillStyle: INK, strokeStyle: "#fff", lineWidth: 2, lineJoin: "round" }).stroke(head);
  pen.fill(head);
}

export function supplyImages(map: MapLibreMap): void {
  map.setMissingStyleImageResolver((id) => {
    const [kind, style, ...text] = id.split(":");
    const add = (image: ImageData): void =>
      void (map.hasImage(id) || map.addImage(id, image, { pixelRatio: PIXEL_RATIO }));
    if (kind === "label") add(label(style, text.join(":")));
    else if (kind === "town") add(label("#10151b", text.join(":"), 2 * TOWN_DOT_PIXELS + 1, townDot));
    else if (kind === "site") add(drawn(20, 20, (pen) => drawSite(pen, style, 10, 10)));
    else if (id === "route:arrow") add(drawn(16, 16, arrow));
    else if (id === "gap:hatch") add(drawn(8, 8, hatch));
  });
}
