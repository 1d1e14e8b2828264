import path from "node:path";
import type { LonLat } from "../../../terrain/geodesy.js";
import { InputError } from "../../../terrain/input-error.js";
import type { Study } from "../../study/schema.js";
import type { Refractivity } from "./channel.js";
import type { EngineOptions } from "./run-options.js";

/** ΔN and N0 at a place: from the ITU's maps where the study names them, and otherwise its own figures. */
export async function openClimate(
  { propagation }: Study,
  options: EngineOptions,
): Promise<(at: LonLat) => Refractivity> {
  const { baseDir = ".", resolvePath = (name: string): string => path.resolve(baseDir, name) } = options;
  const reader = async (
    key: "deltaNMap" | "n0Map",
    given: number,
    least: number,
    most: number,
  ): Promise<(at: LonLat) => number> => {
    const name = propagation[key];
    if (name === undefined) return (): number => given;
    const { readRefractivityMap } = await import("../../../terrain/refractivity.js");
    const map = await readRefractivityMap(resolvePath(name));
    return (at: LonLat): number => {
      const value = Math.round(100 * map(at)) / 100;
      if (value > least && value <= most) return value;
      throw new InputError(
        `${name} gives ${value}, outside ${least} to ${most}; is it the other map?`,
        `propagation.${key}`,
      );
    };
  };
  const deltaN = await reader("deltaNMap", propagation.deltaN, 0, 150);
  const n0 = await reader("n0Map", propagation.n0, 200, 500);
  return (at) => ({ deltaN: deltaN(at), n0: n0(at) });
}
