// A browser may refuse storage, or be full; the page works on without it.
import { type Signal, signal } from "@preact/signals";

type Store = "localStorage" | "sessionStorage";

const PREFIX = "radarzone:";

export function stored<Value>(store: Store, key: string): Value | undefined {
  try {
    return (JSON.parse(window[store].getItem(PREFIX + key) ?? "null") as Value | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns whether the value was stored. `undefined` removes the key. */
export function store(store: Store, key: string, value: unknown): boolean {
  try {
    window[store].removeItem(PREFIX + key);
    if (value !== undefined) window[store].setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function storedKeys(store: Store): string[] {
  try {
    return Object.keys(window[store]).flatMap((key) => (key.startsWith(PREFIX) ? [key.slice(PREFIX.length)] : []));
  } catch {
    return [];
  }
}

/** A signal whose value outlives a reload of this tab. */
export function keptSignal<Value>(key: string, initial: Value): Signal<Value> {
  const kept = signal(stored<Value>("sessionStorage", key) ?? initial);
  kept.subscribe((value) => store("sessionStorage", key, value));
  return kept;
}
