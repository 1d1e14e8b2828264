import * as z from "zod";
import { findTowns, type Town, townsIn, TOWNS_CREDIT } from "../../../terrain/atlas/towns.js";
import { type Bounds, compassDeg } from "../../../terrain/geodesy.js";
import { choice } from "../../study/fields.js";
import { newStudy, TEMPLATES, TERRAIN_CHOICES, townText } from "../../study/templates.js";
import { box, wholeNumber } from "../parameters.js";
import { type Route, route } from "../route.js";
import { SCHEMAS } from "../schemas.js";

export type { NewStudy } from "../../study/templates.js";

/** GET /api/towns and /api/towns/search */
export interface TownsAnswer {
  /** `label` has the region and the country too. */
  towns: (Town & { label: string })[];
  credit: string;
}

const most = wholeNumber.pipe(z.number().max(1000, { error: "must be 1000 or less" })).optional();
const text = z.string({ error: "is missing" }).max(200, { error: "may have at most 200 characters" });

/** For a taller box, reading the file would hold up the server at every move of a map. */
const TALLEST_READ_DEG = 8;
let allTowns: Town[] | undefined;

function largestIn([west, south, eastEdge, north]: Bounds, most: number): Town[] {
  const east = eastEdge < west ? eastEdge + 360 : eastEdge;
  if (north - south <= TALLEST_READ_DEG) return townsIn([west, south, east, north], most);
  return (allTowns ??= townsIn([-180, -90, 180, 90]))
    .filter(
      ({ position }) => position[1] > south && position[1] <= north && compassDeg(position[0] - west) <= east - west,
    )
    .slice(0, most);
}

function answerOf(towns: Town[]): TownsAnswer {
  return { towns: towns.map((town) => ({ ...town, label: townText(town) })), credit: TOWNS_CREDIT };
}

export const PLACE_ROUTES: Route[] = [
  route({
    method: "get",
    path: "/api/towns",
    operationId: "listTowns",
    summary: "The largest towns in a box",
    parameters: z.object({ bounds: box, most }),
    answers: { 200: ["The largest first; 100 unless `most` is given", SCHEMAS.Towns] },
    handle: ({ parameters: { bounds, most = 100 }, response }) => response.json(answerOf(largestIn(bounds, most))),
  }),
  route({
    method: "get",
    path: "/api/towns/search",
    operationId: "findTowns",
    summary: "The towns whose names start with some text. A country or a region may follow a comma",
    parameters: z.object({ name: text, most }),
    answers: { 200: ["Whole names first, then the largest; 10 unless `most` is given", SCHEMAS.Towns] },
    handle: ({ parameters: { name, most = 10 }, response }) => response.json(answerOf(findTowns(name, most))),
  }),
  route({
    method: "get",
    path: "/api/templates/:template",
    operationId: "newStudy",
    summary: "A study to start from, at a town or at LON,LAT. Nothing is saved or downloaded",
    parameters: z.object({
      template: choice(TEMPLATES),
      at: text.optional(),
      terrain: choice(TERRAIN_CHOICES).optional(),
    }),
    answers: { 200: ["The study, and what was chosen for it", SCHEMAS.NewStudy] },
    handle: ({ parameters, response }) => response.json(newStudy(parameters)),
  }),
];
