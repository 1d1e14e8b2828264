import type { Outline } from "../../../analysis/contours/outline.js";
import { clippedOffKm2 } from "../../../analysis/simulation/simulation-caveats.js";
import type {
  Levels,
  RadarMaps,
  RadarSimulation,
  Simulation,
  SimulationJson,
} from "../../../analysis/simulation/simulation-types.js";
import { counted, fixed } from "../../../study/figures.js";
import * as words from "../../simulation-text.js";
import { exact } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { bullets, facts, finding, note, page, section, table, tag, type Tone } from "../page.js";
import { caveatsPointer, caveatsSection } from "../parts/caveats.js";
import { radarValues } from "../parts/radar-values.js";
import { referenceOf, reproductionSection } from "../parts/reproduction.js";
import { transmitterValues } from "../parts/transmitter-values.js";
import { distanceChart, distributionChart } from "./charts.js";
import { sourcesFigure, zoneFigure } from "./sources-map.js";

const TONES: Record<SimulationJson["verdict"], Tone> = { pass: "pass", fail: "fail", undecided: "case-by-case" };
const HEADLINES: Record<SimulationJson["verdict"], string> = {
  pass: "Pass: the limit is broken less often than the study allows",
  fail: "Fail: the limit is broken more often than the study allows",
  undecided: "Undecided: more snapshots are needed",
};
const MOST_SITES = 10;

/** A simulation as one HTML file. `boundaries` has an outline, which may be empty, for each radar. */
export function simulationReport({ json, maps }: Simulation, boundaries: Outline[]): string {
  const { study, caveats, radars, simulation, criterionDb, verdict } = json;
  const hasSites = radars[0].sites.length > 0;
  return page({ kind: "Statistical sharing study", title: study.name, reference: referenceOf(json) }, [
    finding(TONES[verdict], HEADLINES[verdict], [
      `I/N may be over ${exact(criterionDb)} dB for ${exact(simulation.exceedPercent)} %. ${json.shareOf} Figures in brackets are 95 % intervals.`,
      ...radars.map(
        (radar) =>
          markup`<b>${radar.name}</b> is over the limit for ${words.shareText(radar)}. Protection distance: ${words.distanceText(radar)}.`,
      ),
      caveatsPointer(caveats),
    ]),
    maps.map((one, index) => radarSection(json, index, one, boundaries[index])),
    caveatsSection(caveats, study),
    drawsSection(json),
    study.deployment && transmitterValues(study.transmitter, "Each sector of the deployment"),
    radarValues(study.radars, criterionDb),
    standingSection(),
    reproductionSection(
      json,
      `radarzone simulate study.json${hasSites ? " [SITES]" : ""} --out results`,
      hasSites && note("SITES is the list of sites, if one was given beside the study. It is not held in this report."),
    ),
  ]);
}

function radarSection(
  { radars, study, criterionDb, simulation }: SimulationJson,
  index: number,
  maps: RadarMaps,
  boundary: Outline,
): Markup {
  const [radar, given] = [radars[index], study.radars[index]];
  const { worstAzimuth: held, deployment, zone } = radar;
  const rows: [string, Levels][] = [
    ["Over the whole scan", radar],
    [`Held at ${fixed(held.azimuthDeg, 1)}°, elevation ${fixed(held.elevationDeg, 1)}°`, held],
  ];
  const zoneText = words.zoneText(radar);
  return section(
    radar.name,
    table(rows, [
      { heading: "The radar’s beam", cell: ([label]) => label },
      { heading: "Mean I/N", number: true, cell: ([, levels]) => words.levelText(levels.meanIOverNDb) },
      {
        heading: `Exceeded for ${exact(simulation.exceedPercent)} %`,
        number: true,
        cell: ([, levels]) => words.exceededText(levels),
      },
      { heading: "Over the limit", number: true, cell: ([, levels]) => words.shareText(levels) },
      { heading: "Verdict", cell: ([, levels]) => tag(levels.verdict, TONES[levels.verdict]) },
    ]),
    distributionChart(radar, criterionDb, simulation.exceedPercent),
    distanceChart(radar, simulation.exceedPercent, simulation.snapshots),
    deployment &&
      markup`<p>A snapshot has ${counted(Math.round(deployment.meanSites), "site")} on average, on ${fixed(deployment.areaKm2, 0)} km².</p>`,
    sourcesFigure(given, maps, criterionDb),
    zoneText !== undefined && markup`<p><b>The zone:</b> ${zoneText}.</p>`,
    zoneFigure(
      given,
      maps,
      radar.protectionDistanceKm,
      boundary,
      zone?.check.verdict === "fail" ? "FAILS ITS CHECK" : zone && clippedOffKm2(zone) > 0 ? "CLIPPED" : undefined,
    ),
    sitesTable(radar),
  );
}

function sitesTable({ sites }: RadarSimulation): Content {
  const strongest = sites.toSorted((one, other) => other.sharePercent - one.sharePercent).slice(0, MOST_SITES);
  return (
    sites.length > 0 &&
    table(strongest, [
      {
        heading: `Listed site${sites.length > MOST_SITES ? `: the strongest ${MOST_SITES} of ${sites.length}` : ""}`,
        cell: ({ name }) => name,
      },
      { heading: "Share of the mean power, %", number: true, cell: ({ sharePercent }) => fixed(sharePercent, 1) },
    ])
  );
}

function drawsSection({ study: { deployment, propagation }, simulation, radars }: SimulationJson): Markup {
  const weather = {
    shared: "one draw for all paths",
    independent: "a draw for each path",
    fixed: `that exceeded for ${exact(propagation.timePercent)} % of the time`,
  }[simulation.weather];
  const percent = (value: number): string => `${exact(value)} %`;
  return section(
    "What is drawn",
    facts(
      ["Parameter", "In each snapshot"],
      [
        ["Snapshots, seed", `${fixed(simulation.snapshots, 0)}, ${simulation.seed}`],
        ["Weather", weather],
        ["Radar", "one position, pointing and frequency, each evenly over its range"],
        [
          "Sites",
          deployment &&
            `${exact(deployment.sitesPerKm2)} per km², of ${counted(deployment.sectors, "sector")}${deployment.landOnly ? ", on land only" : ""}`,
        ],
        [
          "Where",
          deployment &&
            (deployment.area
              ? "in the study’s area"
              : `from ${exact(deployment.innerRadiusKm!)} to ${exact(deployment.radiusKm!)} km from the radar`),
        ],
        [
          "Load, downlink",
          deployment &&
            `${percent(deployment.activePercent)}, ${percent(deployment.downlinkPercent)}, ${deployment.synchronised ? "" : "not "}synchronised`,
        ],
        ["Below the roofs (P.2108)", deployment && percent(deployment.belowRoofsPercent)],
        [
          "Indoors (P.2109)",
          deployment &&
            `${percent(deployment.indoorPercent)}, of which ${percent(deployment.efficientBuildingsPercent)} in efficient buildings`,
        ],
        [
          "Listed sites",
          radars[0].sites.length > 0 &&
            `${radars[0].sites.length}, each sending for ${percent(simulation.sitesActivePercent)}`,
        ],
      ],
    ),
  );
}

function standingSection(): Markup {
  return section(
    "Where the method comes from",
    bullets([
      markup`<b>The ITU’s.</b> The criterion, the radars of Table 1, and the models of path loss, clutter and building entry.`,
      markup`<b>Second-hand.</b> The M.2101 array and the spread of its users come from public programs, not from the ITU’s text.`,
      markup`<b>Our own.</b> The way of drawing, the protection distance and the zone; the radar’s filter; terrain and ducts on air paths. On the ground, the loss is held at its median for half of the time, which errs on the radar’s side.`,
      markup`<b>Not checked.</b> No result has been compared with interference measured at a radar. The intervals cover only the error from the number of snapshots. Rain, and scatter from rain, aircraft or buildings, are left out.`,
    ]),
  );
}
