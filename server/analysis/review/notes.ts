import { shown } from "../../study/fault.js";
import { someOf } from "../../study/sites/site-faults.js";

/** Of warnings that differ only in their figures. */
const MOST_ALIKE = 10;

export function namesText(names: readonly string[]): string {
  return someOf(names.map((name, index) => (index < 5 ? shown(name) : name)));
}

/** Warnings about sites, each said once with the names of those that it concerns. */
export class Notes {
  private readonly names = new Map<string, Set<string>>();

  add(text: string, siteName: string): void {
    this.names.set(text, (this.names.get(text) ?? new Set<string>()).add(siteName));
  }

  get warnings(): string[] {
    const counts = new Map<string, number>();
    const warnings = [...this.names].flatMap(([text, names]) => {
      const kind = text.replace(/\d+(\.\d+)?/g, "");
      const count = counts.set(kind, (counts.get(kind) ?? 0) + 1).get(kind)!;
      return count > MOST_ALIKE ? [] : [`${text.replace(/\.?$/, ".")} Sites: ${namesText([...names])}.`];
    });
    const rest = this.names.size - warnings.length;
    return rest > 0 ? [...warnings, `${rest} more warnings differ from these only in their figures.`] : warnings;
  }
}
