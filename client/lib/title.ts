// Titles that the page gives a study. It keeps them true, and leaves a title of the user's own alone.
import { counted } from "../../server/study/figures.js";
import type { StudyInput } from "../../server/study/schema.js";
import { plain, powerText } from "./format.js";
import { sameJson } from "./key-path.js";

const NEAR = ", near ";

/** Such as "System 4 against 50.1 mW at 16.35 GHz". It leaves out any value that cannot be read. */
export function titleOf({ radars, transmitter }: StudyInput, town?: string): string {
  const { system, powerDbm, frequencyGhz } = transmitter;
  const victim =
    radars.length > 1
      ? counted(radars.length, "radar")
      : typeof radars[0].system === "number"
        ? `System ${radars[0].system}`
        : "A radar";
  const source =
    typeof system === "number"
      ? `System ${system}`
      : typeof powerDbm === "number"
        ? powerText(powerDbm)
        : "a transmitter";
  const tuning = typeof frequencyGhz === "number" ? ` at ${plain(frequencyGhz)} GHz` : "";
  return `${victim} against ${source}${tuning}${town === undefined ? "" : NEAR + town}`;
}

/** Where each radar is. */
export function placesOf({ radars }: StudyInput): unknown {
  return radars.map(({ position, route, operatingArea }) => [position, route, operatingArea]);
}

/** `next` with a true title, if it has kept one of the page's own or one of `exampleTitles` from `before`. */
export function retitled(next: StudyInput, before: StudyInput, exampleTitles: readonly string[]): StudyInput {
  const { name } = next;
  if (typeof name !== "string" || name !== before.name) return next;
  if (sameJson([next.radars, next.transmitter], [before.radars, before.transmitter])) return next;
  const [title, town] = name.split(NEAR) as [string, string?];
  if (title !== titleOf(before) && !exampleTitles.includes(name)) return next;
  return { ...next, name: titleOf(next, sameJson(placesOf(next), placesOf(before)) ? town : undefined) };
}
