import { PATTERN_NAMES } from "../../radio/antennas/antenna.js";
import { shown } from "../fault.js";
import { squashed } from "./headings.js";
import { Unreadable } from "./numbers.js";

const EXISTING =
  /^(existing|exists|licen[cs]ed|granted|issued|active|operational|operating|in(service|use|operation))$/;
const APPLIED_FOR = /^(appliedfor|applied|application|proposed|pending|planned|requested|new)$/;

const PATTERNS = new Map(PATTERN_NAMES.filter((name) => name !== "file").map((name) => [squashed(name), name]));

/** The value of a column of words, as the site's key takes it. */
export function wordOf(key: string, text: string): string | number | Unreadable {
  const word = squashed(text);
  const refuse = (choices: string): Unreadable => new Unreadable(`${shown(text)} is not ${choices}`);
  switch (key) {
    case "status":
      return EXISTING.test(word)
        ? "existing"
        : APPLIED_FOR.test(word)
          ? "applied-for"
          : refuse('"existing" or "applied-for"');
    case "polarisation":
      // A mixed one has a vertical part, and the models know only the two.
      if (/^(v|vertical|dual|both|vh|hv|x|cross|slant|circular|[rl]hcp?)$/.test(word)) return "vertical";
      return /^(h|horizontal)$/.test(word) ? "horizontal" : refuse('"vertical" or "horizontal"');
    case "system":
      return (
        Number(/^(?:system *)?([1-6])(?:[.,]0+)?$/i.exec(text)?.[1]) ||
        refuse("a radar of M.1730's Table 1, from 1 to 6")
      );
    case "antenna.pattern":
      return (
        PATTERNS.get(squashed(text.replace(/^(rec\.? *)?itu-?r?|-\d\b/gi, ""))) ??
        refuse(`one of ${[...PATTERNS.values()].join(", ")}, or the name of a pattern file`)
      );
    default:
      return text;
  }
}

export function isFileName(text: string): boolean {
  return /\.(msi|pln|prn|adf|nsma?|ant|dat|txt)$/i.test(text);
}
