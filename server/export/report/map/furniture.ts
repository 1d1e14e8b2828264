import { exact, latitudeText, longitudeText, multiplesWithin, roundStep } from "../figures.js";
import { type Markup, markup } from "../markup.js";
import { COLOURS } from "../style.js";
import type { Frame } from "./frame.js";

const { ink } = COLOURS;

/** Meridians and parallels, labelled below and to the left of the frame. */
export function graticule(frame: Frame): Markup {
  const { width, height } = frame;
  const [west, east] = [frame.longitudeAt(0), frame.longitudeAt(width)];
  const [south, north] = [frame.latitudeAt(height), frame.latitudeAt(0)];
  // A step over 20° has to divide 180°.
  const stepFor = (leastDeg: number): number => (leastDeg > 20 ? 60 : roundStep(leastDeg));
  const meridians = multiplesWithin(west, east, stepFor((east - west) / 7)).map((longitude) => {
    const x = frame.xAt(longitude);
    const label = markup`<text x="${x}" y="${height + 13}" text-anchor="middle">${longitudeText(longitude)}</text>`;
    return markup`<path d="M${x} 0V${height + 3}" stroke="${ink}" stroke-opacity=".22" stroke-width=".6"/>${x > 15 && x < width - 28 && label}`;
  });
  const parallels = multiplesWithin(south, north, stepFor((north - south) / 6)).map((latitude) => {
    const y = frame.yAt(latitude);
    const label = markup`<text transform="translate(-6 ${y}) rotate(-90)" text-anchor="middle">${latitudeText(latitude)}</text>`;
    return markup`<path d="M-3 ${y}H${width}" stroke="${ink}" stroke-opacity=".22" stroke-width=".6"/>${y > 26 && y < height - 15 && label}`;
  });
  return markup`${meridians}${parallels}<rect width="${width}" height="${height}" fill="none" stroke="${ink}"/>`;
}

/** The scale is exact only at the map's middle latitude. */
export function scaleBar(frame: Frame): Markup {
  const unitM = frame.metresPerUnit(frame.height / 2);
  const lengthM = roundStep(60 * unitM);
  const length = lengthM / unitM;
  const label = lengthM < 1000 ? `${exact(lengthM)} m` : `${exact(lengthM / 1000)} km`;
  return markup`<g transform="translate(14 ${frame.height - 17})">
    <rect x="-8" y="-7" width="${length + 62}" height="18" fill="#fff" fill-opacity=".88"/>
    <rect class="scale" width="${length}" height="4" fill="#fff" stroke="${ink}"/><rect width="${length / 2}" height="4" fill="${ink}"/>
    <text class="scale" x="${length + 6}" y="6">${label}</text></g>`;
}

export function northArrow({ width }: Frame): Markup {
  return markup`<g transform="translate(${width - 19} 17)"><path d="M0 4l7 21l-7-5l-7 5z" fill="${ink}" stroke="#fff"/>
    <text class="halo" text-anchor="middle">N</text></g>`;
}

/** A sentence for the caption, if the scale at the map's top or bottom differs from the scale bar by 2 % or more. */
export function scaleNote(frame: Frame): string {
  const [top, middle, bottom] = [0, 0.5, 1].map((share) => frame.metresPerUnit(share * frame.height));
  const error = Math.max(Math.abs(top / middle - 1), Math.abs(bottom / middle - 1));
  const where = latitudeText(frame.latitudeAt(frame.height / 2), 1);
  return error < 0.02
    ? ""
    : ` The scale holds at ${where}, and differs by up to ${exact(100 * error, 0)} % at the edges.`;
}
