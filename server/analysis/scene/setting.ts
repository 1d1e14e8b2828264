import type { LonLat } from "../../../terrain/geodesy.js";
import type { Study } from "../../study/schema.js";
import type { Refractivity } from "./channel.js";
import { openClimate } from "./climate.js";
import type { EngineOptions } from "./run-options.js";
import { Surroundings } from "./surroundings.js";

/** What every step of one job shares. */
export interface Setting {
  study: Study;
  surroundings: Surroundings;
  climateAt: (at: LonLat) => Refractivity;
  options: EngineOptions;
}

/** Runs some work with the study's terrain and climate open. */
export async function within<Result>(
  study: Study,
  options: EngineOptions,
  work: (setting: Setting) => Promise<Result>,
): Promise<Result> {
  const climateAt = await openClimate(study, options);
  const surroundings = await Surroundings.open(study.terrain, options);
  try {
    return await work({ study, surroundings, climateAt, options });
  } finally {
    await surroundings.close();
  }
}
