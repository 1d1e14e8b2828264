/** In the order in which a reader needs them. */
export const EFFECTS = ["may-understate", "may-overstate", "note"] as const;

/** What a caveat can do to the interference that a result states. */
export type Effect = (typeof EFFECTS)[number];

/** Something that a reader must know before relying on a result. */
export interface Caveat {
  /** Names the kind, and stays the same from release to release. */
  code: string;
  effect: Effect;
  /** Uses the web page's labels, never a key of the study file or a command. */
  message: string;
  /** The key of the study that it concerns, such as `radars[0].facing`. */
  field?: string;
}

export function caveat(code: string, effect: Effect, message: string, field?: string): Caveat {
  return { code, effect, message, ...(field !== undefined && { field }) };
}

/** The same caveats, each message prefixed with `subject`, such as a radar's name. */
export function about(subject: string, caveats: readonly Caveat[]): Caveat[] {
  return caveats.map((one) => ({ ...one, message: `${subject}: ${one.message}` }));
}

/** A result's caveats: without duplicates, and sorted by effect. `warnings` holds their messages. */
export function stated(given: readonly Caveat[]): { caveats: Caveat[]; warnings: string[] } {
  const distinct = [...new Map(given.map((one) => [one.message, one])).values()];
  const caveats = EFFECTS.flatMap((effect) => distinct.filter((one) => one.effect === effect));
  return { caveats, warnings: caveats.map(({ message }) => message) };
}
