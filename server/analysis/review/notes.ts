import { shown } from "../../study/fault.js";
import { someOf } from "../../study/sites/site-faults.js";

const MOST_NOTES = 40;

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
    const all = [...this.names].map(([text, names]) => `${text.replace(/\.?$/, ".")} Sites: ${namesText([...names])}.`);
    const rest = all.length - MOST_NOTES;
    return rest > 0 ? [...all.slice(0, MOST_NOTES), `There are ${rest} more warnings about single sites.`] : all;
  }
}
