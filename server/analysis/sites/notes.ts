import type { Caveat } from "../../../terrain/caveat.js";
import { shown } from "../../study/fault.js";
import { someOf } from "../../study/sites/site-faults.js";

/** Caveats that differ only in their figures are listed up to this number. The rest are merged into one. */
const MOST_ALIKE = 10;

export function namesText(names: readonly string[]): string {
  return someOf(names.map((name, index) => (index < 5 ? shown(name) : name)));
}

interface Entry {
  given: Caveat;
  names: Set<string>;
}

/** Caveats about sites. Each is given once, with the names of the sites that it concerns. */
export class Notes {
  private readonly byMessage = new Map<string, Entry>();

  add(given: Caveat, siteName: string): void {
    const entry = this.byMessage.get(given.message) ?? { given, names: new Set<string>() };
    this.byMessage.set(given.message, entry);
    entry.names.add(siteName);
  }

  get caveats(): Caveat[] {
    const kinds = new Map<string, Entry[]>();
    for (const [message, entry] of this.byMessage) {
      const kind = message.replace(/\d+(\.\d+)?/g, "");
      (kinds.get(kind) ?? kinds.set(kind, []).get(kind)!).push(entry);
    }
    return [...kinds.values()].flatMap((alike) => {
      const said = alike.slice(0, MOST_ALIKE).map(({ given, names }) => withNames(given, given.message, [...names]));
      const rest = alike.slice(MOST_ALIKE).flatMap(({ names }) => [...names]);
      if (rest.length === 0) return said;
      const { given } = alike[MOST_ALIKE];
      return [...said, withNames(given, `Likewise, each with its own figures: ${given.message}`, rest)];
    });
  }
}

function withNames(given: Caveat, text: string, names: string[]): Caveat {
  return { ...given, message: `${text.replace(/\.?$/, ".")} Sites: ${namesText(names)}.` };
}
