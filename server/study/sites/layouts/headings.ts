// Recognises what a column means from its heading.
import { type MeaningName, MEANINGS, spellingsOf } from "./meanings.js";
import { squashed } from "./squashed.js";
import { FILLERS, HEADINGS, LATITUDE, LONGITUDE } from "./vocabulary.js";

export interface Recognised {
  means: MeaningName;
  unit?: string;
  rank: number;
  /** Which end of a link it describes: "receiving" is the far end, as is "second", whose first end is its equal. */
  end?: "receiving" | "second";
  /** A datum that a coordinate's heading names, and that is not like WGS 84. */
  datum?: string;
}

const FILLER_WORDS = FILLERS.split("|");
const MOST_FILLERS = 3;

const PATTERNS = HEADINGS.map((heading) => ({
  ...heading,
  pattern: new RegExp(`^(?:${heading.names})$`),
  spellings: [...spellingsOf(MEANINGS[heading.means].units ?? {})].filter(([text]) => text !== ""),
}));

/** A text, and what is left of it without some fillers at one end. */
function stripped(text: string, side: "start" | "end", most: number = MOST_FILLERS): string[] {
  const shorter = FILLER_WORDS.flatMap((word) => {
    if (side === "start") return text.startsWith(word) ? text.slice(word.length) : [];
    return text.endsWith(word) ? text.slice(0, -word.length) : [];
  });
  return [text, ...(most === 0 ? [] : shorter.flatMap((rest) => stripped(rest, side, most - 1)))];
}

function plainly(heading: string): Recognised | undefined {
  const texts = stripped(squashed(heading), "start");
  const stems = texts.flatMap((text) => stripped(text, "end"));
  for (const { means, rank = 0, needsUnit, pattern, spellings } of PATTERNS) {
    // Fillers after a single letter, or after a word such as "site", could turn it into almost anything.
    const isStrict = needsUnit || means === "ignore";
    if (!needsUnit && (isStrict ? texts : stems).some((stem) => pattern.test(stem))) return { means, rank };
    for (const text of spellings.length > 0 ? texts.flatMap((one) => [one, one.replace(/agl$/, "")]) : []) {
      for (const [spelling, unit] of spellings.filter(([ending]) => text.endsWith(ending))) {
        const names = [text.slice(0, -spelling.length), text.slice(0, -spelling.length).replace(/in$/, "")];
        if ((isStrict ? names : names.flatMap((name) => stripped(name, "end"))).some((name) => pattern.test(name)))
          return { means, rank, unit };
      }
    }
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
