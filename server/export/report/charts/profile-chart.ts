import type { DrawnProfile } from "../../../analysis/path/drawn-profile.js";
import { fixed } from "../../../study/figures.js";
import { type Markup, markup } from "../markup.js";
import { figure, lineSample, pathData, type Point, swatch } from "../page.js";
import { COLOURS } from "../style.js";
import { axesOf, axisOver } from "./axes.js";

const [WIDTH, HEIGHT] = [390, 215];
const MOST_POINTS = 500;
const [GROUND, CLUTTER, FRESNEL] = ["#d9d0bc", "#7fae8f", "#f7d9a0"];
const RAY = markup`fill="none" stroke="${COLOURS.fail}" stroke-width="1.2"`;
const SEA_LEVEL = markup`fill="none" stroke="${COLOURS.faint}" stroke-dasharray="2 2"`;
const SEA = markup`fill="none" stroke="${COLOURS.pass}" stroke-width="2.5"`;
const OBSTACLE = markup`<path d="M0 0l-5-9h10z" stroke="#fff" stroke-width=".8"/>`;

/** Thins a profile to about `MOST_POINTS` indices. The ends and each group's peak stay, so no ridge is lost. */
function peaksOf(values: number[]): number[] {
  const run = Math.ceil(values.length / MOST_POINTS);
  const kept = new Set([0]);
  for (let first = 0; first < values.length; first += run) {
    const part = values.slice(first, first + run);
    kept.add(first + part.indexOf(Math.max(...part)));
  }
  return [...kept.add(values.length - 1)];
}

/** The ground on an Earth of the path's effective radius, where the ray is straight. The radar is on the left. */
export function profileChart(profile: DrawnProfile, description: string): Markup {
  const { stepKm, heightsM, clutterM, sea, earthRadiusKm, wavelengthM, obstacleIndex } = profile;
  const [radarM, siteM] = profile.sightAltitudesM;
  const last = heightsM.length - 1;
  const lengthKm = last * stepKm;
  if (!(lengthKm > 0)) return markup`<p class="note">The path is vertical, so it has no profile.</p>`;
  // These three functions take an index into the profile, which may be fractional.
  const bulgeM = (i: number): number => (500 * i * (last - i) * stepKm ** 2) / earthRadiusKm;
  const rayM = (i: number): number => radarM + (i / last) * (siteM - radarM);
  const fresnelM = (i: number): number => Math.sqrt((1000 * wavelengthM * stepKm * i * (last - i)) / last);
  const groundM = heightsM.map((heightM, i) => heightM + bulgeM(i));
  const topM = groundM.map((heightM, i) => heightM + (clutterM?.[i] ?? 0));
  const smooth = Array.from({ length: 41 }, (_, step) => (last * (1 - Math.cos((Math.PI * step) / 40))) / 2);

  const levelsM = [...groundM, ...topM, ...smooth.flatMap((i) => [rayM(i) - fresnelM(i), rayM(i) + fresnelM(i)])];
  const lowM = levelsM.reduce((a, b) => Math.min(a, b));
  const highM = levelsM.reduce((a, b) => Math.max(a, b));
  const up = axisOver("Altitude and Earth’s bulge, m", lowM, highM + 0.12 * (highM - lowM));
  const across = { ...axisOver("Distance from the radar, km", 0, lengthKm), high: lengthKm };
  const { xAt, yAt, svg } = axesOf(across, up, HEIGHT, WIDTH);
  const at = (i: number, metres: number): Point => [xAt(i * stepKm), yAt(Math.max(up.low, metres))];
  const filled = (surfaceM: number[]): Markup =>
    pathData([at(0, up.low), ...peaksOf(surfaceM).map((i) => at(i, surfaceM[i])), at(last, up.low)]);
  const fresnel = [
    ...smooth.map((i) => at(i, rayM(i) + fresnelM(i))),
    ...smooth.toReversed().map((i) => at(i, rayM(i) - fresnelM(i))),
  ];
  const water = peaksOf(groundM).map((i, order, all) => {
    const [x, y] = at(i, groundM[i]);
    return sea[i] && markup`${order > 0 && sea[all[order - 1]] ? "L" : "M"}${x} ${y}`;
  });
  const showsSeaLevel = up.low <= 0 && sea.includes(false);
  const end = (i: number, label: string): Markup => {
    const [x, y] = at(i, rayM(i));
    return markup`<path d="M${x} ${yAt(groundM[i])}V${y}" stroke="#000" stroke-width="2"/><circle cx="${x}" cy="${y}" r="3"/>
      <text class="halo" x="${x + (i === 0 ? 5 : -5)}" y="${y - 6}" text-anchor="${i === 0 ? "start" : "end"}">${label}</text>`;
  };
  const obstacle = obstacleIndex === undefined ? undefined : at(obstacleIndex, topM[obstacleIndex]);
  const obstacleText = (i: number): string => {
    const overM = topM[i] - rayM(i);
    return `The obstacle is ${fixed(i * stepKm, 1)} km out and ${fixed(Math.abs(overM), 1)} m ${overM < 0 ? "under" : "over"} the ray; the zone’s radius there is ${fixed(fresnelM(i), 1)} m.`;
  };
  return figure(
    {
      width: WIDTH,
      height: HEIGHT,
      description,
      legend: [
        { symbol: lineSample(RAY), label: "Direct ray" },
        { symbol: swatch(FRESNEL, COLOURS.caution), label: "First Fresnel zone" },
        clutterM !== undefined && { symbol: swatch(CLUTTER), label: "Trees, buildings" },
        sea.includes(true) && { symbol: lineSample(SEA), label: "Sea" },
        showsSeaLevel && { symbol: lineSample(SEA_LEVEL), label: "Sea level" },
        obstacle !== undefined && { symbol: markup`<g transform="translate(0 4)">${OBSTACLE}</g>`, label: "Obstacle" },
      ],
      caption: `Effective Earth radius ${fixed(earthRadiusKm, 0)} km; the bulge is ${fixed(bulgeM(last / 2), 0)} m at mid-path. ${obstacleIndex === undefined ? "No obstacle costs a loss." : obstacleText(obstacleIndex)}`,
    },
    markup`${svg}${clutterM && markup`<path d="${filled(topM)}" fill="${CLUTTER}"/>`}
      <path class="ground" d="${filled(groundM)}" fill="${GROUND}" stroke="#6f6650" stroke-width=".7" stroke-linejoin="round"/>
      ${showsSeaLevel && markup`<path d="${pathData(smooth.map((i) => at(i, bulgeM(i))))}" ${SEA_LEVEL}/>`}
      <path d="${water}" ${SEA}/>
      <path d="${pathData(fresnel)}z" fill="${FRESNEL}" fill-opacity=".75" stroke="${COLOURS.caution}" stroke-width=".6"/>
      <path class="ray" d="${pathData([at(0, radarM), at(last, siteM)])}" ${RAY}/>
      ${end(0, "Radar")}${end(last, "Site")}
      ${obstacle && markup`<g transform="translate(${obstacle[0]} ${obstacle[1]})">${OBSTACLE}</g>`}`,
  );
}
