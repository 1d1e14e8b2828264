export interface Caveat {
  kind: "stale" | "draft" | "truncated";
  label: string;
  text: string;
}

/** What must be said wherever a zone or its area is shown. */
export function caveatsOf(zone: { truncated: boolean; draft?: boolean }, stale: boolean): Caveat[] {
  const all: [boolean | undefined, Caveat][] = [
    [stale, { kind: "stale", label: "Stale", text: "The study has changed since this zone was computed." }],
    [zone.draft, { kind: "draft", label: "Draft", text: "A quick look on coarse cells." }],
    [zone.truncated, { kind: "truncated", label: "Truncated", text: "The zone goes on beyond what was computed." }],
  ];
  return all.flatMap(([holds, caveat]) => (holds ? [caveat] : []));
}
