/** In the order in which a reader needs them. */
export const EFFECTS = ["may-understate", "may-overstate", "note"] as const;

/** What a caveat can do to the interference that a result states. */
export type Effect = (typeof EFFECTS)[number];

/** Something that a reader must know before relying on a result. */
export interface Caveat {
  /** Names the kind, and stays the same from release to release. */
  code: string;
  effect: Effect;
  /** In the words of the page: it holds no key of the study file and no command. */
  message: string;
  /** The key of the study that it concerns, such as `radars[0].facing`. */
  field?: string;
}

export function caveat(code: string, effect: Effect, message: string, field?: string): Caveat {
  return { code, effect, message, ...(field !== undefined && { field }) };
}

/** The same caveats, said of one radar or other subject. */
export function about(subject: string, caveats: readonly Caveat[]): Caveat[] {
  return caveats.map((one) => ({ ...one, message: `${subject}: ${one.message}` }));
}

/** Caveats as a result states them: each once, by effect and then as given, and beside them their messages alone. */
export function stated(given: readonly Caveat[]): { caveats: Caveat[]; warnings: string[] } {
  const distinct = [...new Map(given.map((one) => [one.message, one])).values()];
  const caveats = EFFECTS.flatMap((effect) => distinct.filter((one) => one.effect === effect));
  return { caveats, warnings: caveats.map(({ message }) => message) };
}
