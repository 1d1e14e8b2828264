import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../fault.js";
import type { Shapes } from "./shapes.js";

/**
 * zones.geojson and zones.kml hold each radar's route or area among the zones. This picks out that of the only radar
 * that moves, or else of the one named `radarName`. The shapes of any other file are all kept.
 */
export function ofOneRadar(shapes: Shapes, radarName?: string): Shapes {
  const names = [...new Set([...shapes.lines, ...shapes.polygons].flatMap(({ radar }) => radar ?? []))];
  if (names.length === 0) return shapes;
  const name = names.length === 1 ? names[0] : names.find((one) => one === radarName);
  if (name === undefined) {
    throw new InputError(
      `it holds the routes or areas of ${names.length} radars (${names.slice(0, 10).map(shown).join(", ")}); keep one, or in a study file give the radar one of these names`,
    );
  }
  const own = ({ radar }: { radar?: string }): boolean => radar === name;
  return { ...shapes, lines: shapes.lines.filter(own), polygons: shapes.polygons.filter(own) };
}

/** The name of the radar whose route or area a feature is, if we exported it. */
export function exportedRadar(property: (name: string) => unknown): string | undefined {
  const radar = property("radar");
  return property("kind") === "radar" && typeof radar === "string" ? radar : undefined;
}
