import { counted, fixed, rangeFigure } from "../../../study/figures.js";
import { type Boundary, type Corner, dmsOf, scheduleOf } from "../../boundary.js";
import type { ZonesSummary } from "../../summary.js";
import { areaFigure, exact } from "../figures.js";
import { type Content, type Markup, markup } from "../markup.js";
import { alert, note, section, table } from "../page.js";
import { STAMP_TEXTS, stampsOf } from "../parts/zone-text.js";

/** The boundary, as a notice would give it. It repeats the zone's stamps, since it may be copied out alone. */
export function boundarySection(summary: ZonesSummary, { outline, figures }: Boundary): Content {
  const { corners, areaKm2, addedAreaKm2, addedPercent, circle, sectors } = figures;
  const stamps = stampsOf(summary, summary).map((stamp) => alert(stamp, STAMP_TEXTS[stamp]));
  if (circle === undefined || sectors === undefined)
    return section("Boundary", stamps, markup`<p>The zone has no area on this map, so no boundary is drawn.</p>`);
  const more = (km2: number): string => `${fixed(100 * (km2 / summary.areaKm2 - 1), 0)} %`;
  const radii = sectors.radii.map(
    ({ fromDeg, toDeg, radiusKm }) =>
      markup`<div><dt>${fromDeg}–${toDeg}°</dt><dd>${rangeFigure(radiusKm)} km</dd></div>`,
  );
  const schedule = scheduleOf(outline);
  const rings = outline.flatMap((part, index) =>
    part.map((_, ring) => {
      const name = `${outline.length > 1 ? `Part ${index + 1}` : "The boundary"}${ring > 0 ? `, hole ${ring} (not inside the boundary)` : ""}`;
      return ringTable(
        name,
        schedule.filter((one) => one.part === index + 1 && one.ring === ring),
      );
    }),
  );
  return [
    section(
      "Boundary",
      stamps,
      markup`<p class="lead">For a transmitter of ${summary.transmitter}. Each of these three shapes holds the whole zone${summary.clip && `, as it is kept to ${summary.clip.to === "land" ? "land" : "the polygons given"}`}.</p>`,
      table(
        [
          [`The schedule below: ${counted(corners, "corner")}`, areaKm2, addedAreaKm2, `${exact(addedPercent)} %`],
          ["The radii by sector", sectors.areaKm2, sectors.areaKm2 - summary.areaKm2, more(sectors.areaKm2)],
          [
            `A circle of ${rangeFigure(circle.radiusKm)} km round ${dmsOf(circle.centre).join(" ")}`,
            ...([circle.areaKm2, circle.areaKm2 - summary.areaKm2, more(circle.areaKm2)] as const),
          ],
        ] as const,
        [
          { heading: "Shape", cell: ([shape]) => shape },
          { heading: "Area, km²", number: true, cell: ([, km2]) => areaFigure(km2) },
          { heading: "Added to the zone, km²", number: true, cell: ([, , km2]) => areaFigure(km2) },
          { heading: "Added", number: true, cell: ([, , , share]) => share },
        ],
      ),
      markup`<div class="whole"><h3>Radius by sector, from ${dmsOf(sectors.origin).join(" ")}</h3><dl class="sectors" style="grid-template-rows:repeat(3,auto)">${radii}</dl></div>`,
    ),
    section(
      `Schedule of corners${stamps.length > 0 ? ` (${figures.standing})` : ""}`,
      note(
        "On WGS 84. Each ring closes on its first corner. The zone is inside whether the edges are geodesics, or straight in latitude and longitude.",
      ),
      rings,
    ),
  ];
}

/** Two halves side by side, to halve the pages. */
function ringTable(name: string, corners: Corner[]): Markup {
  const half = Math.ceil(corners.length / 2);
  const columns = [0, half].flatMap((first) => {
    const cell = (text: (corner: Corner) => string) => (row: number) =>
      first + row < corners.length && text(corners[first + row]);
    return [
      { heading: "Corner", number: true, cell: cell(({ corner }) => String(corner)) },
      { heading: "Latitude", number: true, cell: cell(({ position }) => dmsOf(position)[0]) },
      { heading: "Longitude", number: true, cell: cell(({ position }) => dmsOf(position)[1]) },
      {
        heading: "In degrees",
        number: true,
        cell: cell(({ position: [x, y] }) => `${fixed(y, 6)}, ${fixed(x, 6)}`),
      },
    ];
  });
  return markup`<h3>${name}</h3><div style="font-size:.88em">${table([...Array(half).keys()], columns)}</div>`;
}
