import { BORDERS_NOTICE } from "../../../../terrain/atlas/countries.js";
import { TOWNS_CREDIT } from "../../../../terrain/atlas/towns.js";
import { fixed } from "../../../study/figures.js";
import type { ZonesSummary } from "../../summary.js";
import { areaFigure, listed } from "../figures.js";
import { type Content, markup } from "../markup.js";
import { facts, note, section } from "../page.js";

const MOST_TOWNS = 40;

export function coverSection({ areaKm2, landAreaKm2, seaAreaKm2, countries, towns, townCount }: ZonesSummary): Content {
  if (areaKm2 === 0) return false;
  const names = towns.slice(0, MOST_TOWNS).map(({ name }) => name);
  const more = townCount > MOST_TOWNS ? [`${fixed(townCount - MOST_TOWNS, 0)} smaller ones`] : [];
  return markup`<div class="whole">${section(
    "What the zone covers",
    facts(
      ["Where", "Area, km²"],
      [
        ["On land", areaFigure(landAreaKm2)],
        ["At sea", areaFigure(seaAreaKm2)],
        ...countries.map(({ name, areaKm2 }): [string, string] => [`In ${name}`, areaFigure(areaKm2)]),
      ],
    ),
    countries.length > 1 && markup`<p><b>The zone crosses a border, so it needs coordination.</b></p>`,
    markup`<p><b>Towns:</b> ${townCount === 0 ? "none" : listed([...names, ...more], Infinity)}.</p>`,
    note(
      `${BORDERS_NOTICE}; waters belong to no country here. A town counts if its middle is in the zone and it has about 1000 people or more. ${TOWNS_CREDIT}.`,
    ),
  )}</div>`;
}
