import type { RadarZone } from "../../../analysis/zones/radar-zone.js";
import type { Zones } from "../../../analysis/zones/zones.js";
import { counted, rangeFigure } from "../../../study/figures.js";
import { axesOf, axisOver, azimuthAxis, CHART_WIDTH } from "../charts/axes.js";
import { multiplesWithin, positionText } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { figure, lineSample, note, section } from "../page.js";
import { COLOURS } from "../style.js";

const MOST_RADARS = 4;
const HEIGHT = 165;
const CUT = markup`fill="none" stroke="#000" stroke-width="3.5"`;

export function separationSection({ radars }: Zones): Content {
  const zoned = radars.filter(({ exclusion }) => exclusion.areaKm2 > 0);
  if (zoned.length === 0) return false;
  const widest = zoned.toSorted((a, b) => b.exclusion.maxRangeKm - a.exclusion.maxRangeKm).slice(0, MOST_RADARS);
  const others = zoned.length - widest.length;
  return section(
    "Separation by azimuth",
    markup`<p class="lead">The distance to the zone’s farthest point in each direction, rounded up. Nearer places may be clear too, where the ground shields them. separation.csv has every degree.</p>`,
    zoned.filter((zone) => widest.includes(zone)).map(separationOf),
    others > 0 && note(`These are the widest zones; separation.csv has those of ${counted(others, "more radar")}.`),
  );
}

function separationOf({ plan, separationKm, openAzimuths }: RadarZone): Markup {
  const { radar, centre, moving } = plan.platform;
  const { xAt, yAt, svg } = axesOf(
    azimuthAxis("Azimuth, clockwise from true north"),
    axisOver("Separation, km", 0, 1.02 * Math.max(...separationKm)),
    HEIGHT,
  );
  const degrees = [...separationKm, separationKm[0]].map((km, azimuth) => ({
    km,
    open: openAzimuths[azimuth % 360],
    y: yAt(km),
    left: xAt(Math.max(0, azimuth - 0.5)),
    right: xAt(Math.min(360, azimuth + 0.5)),
  }));
  const chart = figure(
    {
      width: CHART_WIDTH,
      height: HEIGHT,
      description: `Separation from ${radar.name} by azimuth`,
      legend: [
        openAzimuths.includes(true) && {
          symbol: lineSample(CUT),
          label: "Not computed far enough: the true distance may be greater (≥ in the table)",
        },
      ],
      caption: moving && `Measured from the middle of the ${radar.route ? "route" : "area"}, ${positionText(centre)}.`,
    },
    markup`${svg}<path d="M${xAt(0)} ${yAt(0)}${degrees.map(({ y, right }) => markup`V${y}H${right}`)}V${yAt(0)}" fill="${COLOURS.zone}" fill-opacity=".4" stroke="${COLOURS.fail}"/>
      <path d="${degrees.map(({ open, y, left, right }) => open && markup`M${left} ${y}H${right}`)}" ${CUT}/>`,
  );
  const sector = (fromDeg: number): string => {
    const within = degrees.slice(fromDeg, fromDeg + 11);
    return `${within.some(({ open }) => open) ? "≥ " : ""}${rangeFigure(Math.max(...within.map(({ km }) => km)))}`;
  };
  const sectors = multiplesWithin(0, 350, 10).map(
    (fromDeg) => markup`<div><dt>${fromDeg}–${fromDeg + 10}°</dt><dd>${sector(fromDeg)} km</dd></div>`,
  );
  return markup`<div class="whole"><h3>${radar.name}</h3>${chart}<dl class="sectors">${sectors}</dl></div>`;
}
