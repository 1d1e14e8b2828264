import type { TerrainSummary } from "../../../analysis/scene/provenance.js";
import { PROTECTION_CRITERION_DB } from "../../../radio/receivers/receiver.js";
import { counted } from "../../../study/figures.js";
import type { Study } from "../../../study/schema.js";
import { areaFigure, exact, listed } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { bullets, section } from "../page.js";

export interface Basis {
  study: Study;
  models: string[];
  terrain: TerrainSummary;
}

export function timeText({ propagation: { timePercent, timeBasis } }: Study): string {
  return `${exact(timePercent)} % of ${timeBasis === "annual" ? "an average year" : "the worst month"}`;
}

const point = (topic: string, text: string): Markup => markup`<b>${topic}.</b> ${text}`;

/** `own` holds the assumptions that only the calling report has. */
export function assumptionsSection(basis: Basis, own: (string | [topic: string, text: string])[]): Markup {
  const { study, models } = basis;
  const { propagation, criterionDb, radars } = study;
  const { deltaN, n0, deltaNMap, n0Map, pressureHpa, temperatureC } = propagation;
  const uses = (model: string): boolean => models.some((edition) => edition.includes(model));
  const climate = [
    `ΔN ${deltaNMap === undefined ? `${exact(deltaN)} N-units/km` : `from ${deltaNMap}`}`,
    `N0 ${n0Map === undefined ? exact(n0) : `from ${n0Map}`}`,
    `${exact(pressureHpa)} hPa and ${exact(temperatureC)} °C`,
  ];
  const criterion =
    criterionDb === PROTECTION_CRITERION_DB
      ? "as M.1730-2 recommends; that raises its noise by about 1 dB"
      : `which is this study’s own choice: M.1730-2 recommends ${exact(PROTECTION_CRITERION_DB)} dB`;
  return section(
    "Assumptions and limits",
    bullets([
      point(
        "Criterion",
        `A radar is protected while I/N, interference over its own noise, is at most ${exact(criterionDb)} dB, ${criterion}.`,
      ),
      point(
        "Time",
        `Each I/N is that exceeded for ${timeText(study)}, in clear air; for that time it is higher than shown. M.1730-2 names no percentage. Rain, and scatter from rain, aircraft or buildings, are left out.`,
      ),
      uses("P.452") && point("Paths along the ground", `ITU-R P.452-18, with ${climate.join(", ")}.`),
      uses("P.528") &&
        point(
          "Paths to the air",
          "ITU-R P.528-5, in its mean global atmosphere: it knows no ducts, no worst month and no local climate.",
        ),
      point("Terrain", terrainText(basis)),
      radars.some(({ hopping, frequencyGhz }) => hopping && frequencyGhz === undefined) &&
        point(
          "Hopping",
          "A hopping radar is taken to be on its worst channel, with no credit for the time that it spends on others.",
        ),
      ...own.map((entry) => (typeof entry === "string" ? entry : point(...entry))),
    ]),
    markup`<h3>What has been checked, and what has not</h3>`,
    bullets(standing(basis, uses)),
  );
}

function terrainText({ study, terrain }: Basis): string {
  const missingKm2 = terrain.missingLand.reduce((most, { areaKm2 }) => Math.max(most, areaKm2), 0);
  const fate = study.terrain.gaps === "sea-level" ? "is taken as flat at sea level" : "is left out, with all behind it";
  return [
    terrain.files.length === 0
      ? "No terrain file was read."
      : `Heights are those of the files listed below, and are no better than they are.`,
    study.terrain.landCover === undefined
      ? "No trees or buildings are added to the profiles."
      : "Trees and buildings are added to the profiles from the study’s land cover.",
    terrain.filledVoids > 0 &&
      `${counted(terrain.filledVoids, "missing height was", "missing heights were")} filled in from the ground around.`,
    terrain.missingLand.length > 0 &&
      `Land without heights (${terrain.missingLand.length > 1 ? "at least " : ""}${areaFigure(missingKm2)} km²) ${fate}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function standing({ study }: Basis, uses: (model: string) => boolean): Content[] {
  const checked = [
    uses("P.452") && "P.452 against the ITU’s validation set",
    uses("P.528") && "P.528 against the ITU’s published tables",
    uses("P.2108") && "P.2108 against NTIA’s test data",
  ].filter((part) => part !== false);
  const moves = study.radars.some(({ position }) => position === undefined);
  return [
    point(
      "The parts are validated separately; the whole is not",
      `${checked.length > 0 ? `The product is tested for ${listed(checked, Infinity)}. ` : ""}No result of the whole chain has been compared with interference measured at a radar. This is a prediction, and the ITU has not endorsed it.`,
    ),
    uses("P.528") &&
      (study.propagation.terrainUnderAirPaths
        ? point(
            "Our addition, unconfirmed",
            "P.528 knows no hills. We add a loss for terrain under an air path, which no measurement has confirmed. Where a decision hangs on that shielding, run the study again with Model → Terrain shields air paths set to No.",
          )
        : point("No terrain under air paths", "The study turns our terrain term off, so no hill shields an air path.")),
    uses("P.528") &&
      (study.propagation.lowFlierDucting
        ? point(
            "Ducting for low fliers",
            "P.528 has no ducts. For an aircraft under 2000 m above the surface, P.452’s loss counts where it is lower. This is our own addition, and no measurement has confirmed it.",
          )
        : point(
            "No ducting for low fliers",
            "The study turns our term off, so a low path over the sea may be understated.",
          )),
    point(
      "Our own choices",
      `M.1730-2 gives no receiver selectivity and no full antenna pattern, so the values marked “assumed” are ours.${moves ? " So is the sampling of a moving radar’s positions." : ""} A real radar may differ from the typical ones of Table 1.`,
    ),
  ];
}
