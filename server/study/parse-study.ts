import type * as z from "zod";
import { InputError } from "../../terrain/input-error.js";
import { fieldName, NOT_LOADED, type Report, shown, type StudyFault, within } from "./fault.js";
import { inlineGeometry } from "./geometry/geometry.js";
import { checkDeploymentLimits, checkModelLimits } from "./model-limits.js";
import type { RadarInput } from "./radar-schema.js";
import { resolveRadar } from "./resolve-radar.js";
import { resolveTransmitter } from "./resolve-transmitter.js";
import { type Radar, type Study, studySchema } from "./schema.js";
import { resolveDeployment } from "./simulation-schema.js";
import { siteSchema } from "./sites/site.js";
import { unknownKeyMessage } from "./unknown-key.js";

export type { StudyFault };

/** Checks a study and fills in its defaults. Throws an `InputError` for the first fault. */
export function parseStudy(input: unknown): Study {
  const { study, faults } = check(input);
  if (study !== undefined) return study;
  const [{ field, message }] = faults;
  throw field === "" ? new InputError(`The study ${message}`) : new InputError(message, field);
}

/** A study's faults, the likeliest cause first. Checks between keys run only after every key is valid by itself. */
export function studyFaults(input: unknown): StudyFault[] {
  return check(input).faults;
}

function check(input: unknown): { study?: Study; faults: StudyFault[] } {
  const parsed = studySchema.safeParse(input);
  if (!parsed.success) return { faults: schemaFaults(parsed.error.issues) };

  // Drops keys set to undefined, as a form may leave them. In a spread they would overwrite the defaults.
  const given = JSON.parse(JSON.stringify(parsed.data)) as typeof parsed.data;
  const faults: StudyFault[] = [];
  const report: Report = (field, message) => faults.push({ field, message });
  const radars = resolveRadars(given.radars, report);
  const transmitter = resolveTransmitter(given.transmitter, within(report, "transmitter"), radars);
  const { zones, ...heights } = given.terrain;
  const terrain = {
    ...heights,
    ...(zones !== undefined && { zones: inlineGeometry(zones, "zones", within(report, "terrain")) }),
  };
  const { sites, sitesLayout, clip, deployment, ...rest } = given;
  if (sitesLayout !== undefined && typeof sites !== "string")
    report("sitesLayout", "applies only where sites names a file; remove it");
  const study: Study = { ...rest, terrain, radars, transmitter };
  if (deployment !== undefined)
    study.deployment = resolveDeployment(deployment, transmitter, within(report, "deployment"));
  if (clip !== undefined) study.clip = clip === "land" ? clip : inlineGeometry(clip, "clip", report);
  if (typeof sites === "string") report("sites", NOT_LOADED);
  else if (sites !== undefined) study.sites = sites.map((site) => ({ ...site, status: site.status ?? "existing" }));
  // A station with a fault may lack `heightM`, and would then be taken for an aircraft.
  if (faults.length === 0) checkModelLimits(study, report);
  if (faults.length === 0) checkDeploymentLimits(study, report);
  const { radiusKm, cellM } = given.area;
  if (radiusKm !== undefined && radiusKm * 1000 < 2 * (cellM ?? 10)) {
    report(
      "area.radiusKm",
      `${radiusKm} km is less than two cells of ${cellM ?? 10} m; widen it, or make cellM smaller`,
    );
  }
  return faults.length > 0 ? { faults } : { study, faults };
}

/** Replaces a union's error with the errors of the option that has the value's type, if exactly one has it. */
function unfolded(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== "invalid_union") return [issue];
  const near = issue.errors.filter(
    (issues) => !issues.some(({ code, path }) => code === "invalid_type" && (path.length === 0 || path[0] === "type")),
  );
  return near.length === 1 ? near[0].map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] })) : [issue];
}

function schemaFaults(issues: z.core.$ZodIssue[]): StudyFault[] {
  // A misspelt key is also a missing one, so the misspelling goes first.
  const unknown: StudyFault[] = [];
  const others: StudyFault[] = [];
  for (const issue of issues.flatMap(unfolded)) {
    if (issue.code !== "unrecognized_keys") {
      others.push({ field: fieldName(issue.path), message: issue.message });
      continue;
    }
    for (const key of issue.keys) {
      const name = /^[\w$-]{1,60}$/.test(key) ? key : shown(key);
      unknown.push({
        field: fieldName([...issue.path, name]),
        message:
          issue.path[0] === "sites"
            ? unknownKeyMessage(siteSchema, issue.path.slice(2), key)
            : unknownKeyMessage(studySchema, issue.path, key),
      });
    }
  }
  // If the version is wrong, only that is reported: another version may have other keys.
  const version = others.find(({ field }) => field === "version");
  return version === undefined ? [...unknown, ...others] : [version];
}

function resolveRadars(given: RadarInput[], report: Report): Radar[] {
  const taken = new Set(given.map(({ name }) => name));
  const firstUse = new Map<string, number>();
  return given.map((radar, index) => {
    let name = radar.name;
    for (let number = index + 1; name === undefined; number++) {
      if (!taken.has(`Radar ${number}`)) taken.add((name = `Radar ${number}`));
    }
    if (firstUse.has(name)) {
      report(
        `radars[${index}].name`,
        `${shown(name)} is also the name of radars[${firstUse.get(name)}]; give each radar its own`,
      );
    } else firstUse.set(name, index);
    return resolveRadar(radar, name, within(report, `radars[${index}]`));
  });
}
