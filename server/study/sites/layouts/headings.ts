// Recognises what a column means from its heading.
import { type MeaningName, MEANINGS, spellingsOf } from "./meanings.js";
import { squashed } from "./squashed.js";
import { FILLERS, type Heading, HEADINGS, LATITUDE, LONGITUDE } from "./vocabulary.js";

export interface Recognised {
  means: MeaningName;
  unit?: string;
  rank: number;
  /** Which end of a link it describes: "receiving" is the far end, as is "second", whose first end is its equal. */
  end?: "receiving" | "second";
  /** A datum that a coordinate's heading names, and that is not like WGS 84. */
  datum?: string;
}

let patterns: (Heading & { pattern: RegExp; spellings: Map<string, string> })[] | undefined;

function compiled(heading: Heading): NonNullable<typeof patterns>[number] {
  const spellings = spellingsOf(MEANINGS[heading.means].units ?? {});
  const units = [...spellings.keys()].filter((text) => text !== "").join("|") || "(?!)";
  const fillers = `(?:${FILLERS}){0,3}?`;
  const unit = `(?:(?:in)?(?<unit>${units})(?:agl)?)${heading.needsUnit ? "" : "?"}`;
  // Fillers could turn a single letter, or a word such as "site", into almost anything.
  const after = heading.needsUnit || heading.means === "ignore" ? "" : fillers;
  return { ...heading, spellings, pattern: new RegExp(`^${fillers}(?:${heading.names})${after}${unit}$`) };
}

function plainly(heading: string): Recognised | undefined {
  const text = squashed(heading);
  for (const { means, rank = 0, pattern, spellings } of text === "" ? [] : (patterns ??= HEADINGS.map(compiled))) {
    const match = pattern.exec(text);
    if (match !== null) return { means, rank, unit: spellings.get(match.groups!.unit ?? "?") };
  }
  return undefined;
}

const marker = (words: string): RegExp => new RegExp(`(?<![\\p{L}\\d])(?:${words})(?![\\p{L}\\d])`, "iu");

const ENDS: [RegExp, Recognised["end"]][] = [
  [
    marker(
      "rx|receive|receiver|receiving|far(?: end)?|remote|to|r[ée]ception|recepci[óo]n|recep[çc][ãa]o|при[её]ма?|прм",
    ),
    "receiving",
  ],
  [/^empfangs?|接收|收信|对端|受信|対向/i, "receiving"],
  [marker("(?:site |end )?(?:s2|b|2)"), "second"],
  [marker("(?:site |end )?(?:s1|a|1)|near(?: end)?|local|from"), undefined],
];

const WITH_DATUM = new RegExp(`^(?:${FILLERS}){0,3}(?:${LONGITUDE}|${LATITUDE}|x|y|easting|northing)$`);

export function recognised(heading: string): Recognised | undefined {
  const plain = plainly(heading);
  if (plain !== undefined) return plain;
  // "RxLatitude" and "lat2" have no space round their marks.
  const spaced = heading
    .slice(0, 200)
    .replace(/^(Rx|[Ff]ar)(?=\p{Lu})|(?<=\p{L}{3})(?=[12]\b)/gu, "$& ")
    .replaceAll("_", " ");
  for (const [mark, end] of ENDS) {
    const found = mark.test(spaced) ? plainly(spaced.replace(mark, " ").replace(/^TR /, "")) : undefined;
    if (found !== undefined) return { ...found, end };
  }
  const [, name, datum] = /^([^([]{1,80})[([](.{3,40})[)\]]$/.exec(heading) ?? [];
  const axis = name !== undefined && WITH_DATUM.test(squashed(name)) ? plainly(name) : undefined;
  return axis && { ...axis, datum };
}
