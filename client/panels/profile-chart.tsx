import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type uPlot from "uplot";
import type { DrawnProfile } from "../../server/analysis/path/drawn-profile.js";
import { fixed } from "../../server/study/figures.js";
import { distanceText } from "../lib/format.js";
import { profileCurves } from "../lib/profile-curves.js";
import { INK, ZONE_COLOUR } from "../lib/scales.js";
import { alongPath } from "../state/path.js";
import { annotate, axis, Chart, type Plot } from "../ui/chart.js";

const COLOURS = { ground: "#d9d3c3", sea: "#b7d3e8", clutter: "#a9c79b", fresnel: "#1769aa38", earth: "#857c66" };

function plotOf(profile: DrawnProfile, radar: string, site: string): Plot & { obstacle?: string } {
  const { distancesKm, bulgeM, groundM, clutterTopM, rayM, fresnelRadiusM } = profileCurves(profile);
  const last = distancesKm.length - 1;
  const lowestM = profile.heightsM.reduce((a, b) => Math.min(a, b));
  const [bottomM, topM] = [
    Math.min(lowestM, ...profile.sightAltitudesM),
    [...clutterTopM, ...rayM].reduce((a, b) => Math.max(a, b)),
  ];
  const spanM = Math.max(20, topM - bottomM);
  const at = profile.obstacleIndex;
  const overM = at === undefined ? 0 : clutterTopM[at] - rayM[at];
  const obstacle =
    at === undefined
      ? undefined
      : `${fixed(Math.abs(overM), Math.abs(overM) < 10 ? 1 : 0)} m ${overM > 0 ? "above" : "under"} the ray`;
  const line = (more: uPlot.Series): uPlot.Series => ({
    points: { show: false },
    fillTo: (chart) => chart.scales.y.min!,
    ...more,
  });
  const mark = (chart: uPlot): void => {
    annotate(chart, radar, 0, rayM[0], INK);
    annotate(chart, site, distancesKm[last], rayM[last], INK);
    if (at === undefined) return;
    const nearEnd = at / last < 0.25 || at / last > 0.75;
    annotate(chart, "", distancesKm[at], clutterTopM[at], ZONE_COLOUR);
    const labelM = nearEnd
      ? Math.max(clutterTopM[at], rayM[at / last < 0.5 ? 0 : last] + 0.12 * spanM)
      : clutterTopM[at];
    annotate(chart, `Obstacle, ${obstacle}`, distancesKm[at], labelM, ZONE_COLOUR, false);
  };
  return {
    obstacle: obstacle && `The obstacle is ${distanceText(distancesKm[at!])} from the radar, ${obstacle}.`,
    data: [
      distancesKm,
      clutterTopM,
      groundM,
      groundM.map((heightM, index) => (profile.sea[index] ? heightM : null)),
      bulgeM.map((riseM) => lowestM + riseM),
      rayM.map((heightM, index) => heightM + fresnelRadiusM[index]),
      rayM.map((heightM, index) => heightM - fresnelRadiusM[index]),
      rayM,
    ],
    options: {
      padding: [6, 16, 0, 0],
      scales: { x: { time: false }, y: { range: [bottomM - 0.08 * spanM, topM + 0.28 * spanM] } },
      axes: [axis(" km", { size: 24, space: 70 }), axis(" m", { size: 60 })],
      series: [
        {},
        line({ fill: COLOURS.clutter, width: 0, show: profile.clutterM !== undefined }),
        line({ fill: COLOURS.ground, stroke: "#6f6753" }),
        line({ fill: COLOURS.sea, stroke: "#4d87b3" }),
        line({ stroke: COLOURS.earth, dash: [4, 4] }),
        line({ stroke: COLOURS.fresnel }),
        line({ stroke: COLOURS.fresnel }),
        line({ stroke: INK, width: 1.25 }),
      ],
      bands: [{ series: [5, 6], fill: COLOURS.fresnel }],
      hooks: {
        draw: [mark],
        setCursor: [({ cursor: { idx } }) => (alongPath.value = typeof idx === "number" ? idx / last : undefined)],
        destroy: [() => (alongPath.value = undefined)],
      },
    },
  };
}

export function ProfileChart({ profile, radar, site }: { profile: DrawnProfile; radar: string; site: string }): VNode {
  const plot = useMemo(() => plotOf(profile, radar, site), [profile, radar, site]);
  return (
    <div class="chart-box">
      <Chart plot={plot} label={`Terrain profile from ${radar}. ${plot.obstacle ?? "Nothing obstructs the ray."}`} />
      <ul class="keys">
        <li>
          <i class="swatch" style={{ borderColor: INK }} /> Direct ray
        </li>
        <li>
          <i class="swatch block" style={{ background: COLOURS.fresnel }} /> First Fresnel zone
        </li>
        <li>
          <i class="swatch block" style={{ background: COLOURS.ground }} /> Terrain, with the bulge
        </li>
        <li>
          <i class="swatch" style={{ borderColor: COLOURS.earth, borderTopStyle: "dashed" }} /> Earth's bulge, radius{" "}
          {fixed(profile.earthRadiusKm, 0)} km
        </li>
      </ul>
    </div>
  );
}
