// What the server says once, when the page opens.
import { signal } from "@preact/signals";
import type { Example, Settings, SystemDescription } from "../../server/http/api-types.js";

export const settings = signal<Settings | undefined>(undefined);
export const systems = signal<SystemDescription[]>([]);
export const examples = signal<Example[]>([]);
/** Counts the times that the server has come back, for whatever must then be asked again. */
export const reconnections = signal(0);

export function systemNumbered(number: unknown): SystemDescription | undefined {
  return systems.value.find(({ system }) => system === number);
}
