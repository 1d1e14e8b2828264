/** One thing wrong with a study. `field` is a key's path, such as `radars[0].position`, or "" for the whole study. */
export interface StudyFault {
  field: string;
  message: string;
}

/** Records a fault at a key of the object being checked. */
export type Report = (key: string, message: string) => void;

export const NOT_LOADED: string =
  "names a file, which cannot be read here; put its content in the study, or read the study with loadStudy";

export function within(report: Report, parent: string): Report {
  return (key, message) => report(`${parent}.${key}`, message);
}

export function fieldName(path: readonly PropertyKey[]): string {
  return path
    .map((step, index) => (typeof step === "number" ? `[${step}]` : `${index > 0 ? "." : ""}${String(step)}`))
    .join("");
}

/** A user's value, short enough to quote in a message. */
export function shown(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
}
