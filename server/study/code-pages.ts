// Finds the legacy code page of a file that is not UTF-8, by how natural its text looks in each. A list may have only
// two or three characters beyond ASCII, which is too few for the statistics that libraries use.

/** For each code page, the ranges of first bytes that hold its punctuation, kana and commonest characters. */
const COMMON_LEADS: Record<string, number[][]> = {
  gb18030: [
    [0xa1, 0xa3],
    [0xb0, 0xd7],
  ],
  shift_jis: [
    [0x81, 0x83],
    [0x88, 0x98],
  ],
  big5: [[0xa1, 0xc6]],
  "euc-jp": [
    [0xa1, 0xa5],
    [0xb0, 0xcf],
  ],
};

/** In a tie, the first wins. */
const CODE_PAGES = ["windows-1252", "windows-1251", ...Object.keys(COMMON_LEADS), "koi8-r", "ibm866"];

const SIGNS = /[\u00a0°µ±²³–—‘’“”„«»€£§№ºª·×…´]/u;
const MOST_WORDS = 2000;
const commonCharacters = new Map<string, Set<string>>();

/** `stream` tolerates a sample that ends within a character. Without it some Nodes take Windows-1252 for Latin-1. */
export function decodedAs(codePage: string, bytes: Uint8Array): string {
  return new TextDecoder(codePage).decode(bytes, { stream: true });
}

function commonIn(codePage: string): Set<string> {
  if (!commonCharacters.has(codePage)) {
    const characters = new Set<string>();
    const firstTrail = codePage === "shift_jis" || codePage === "big5" ? 0x40 : 0xa1;
    for (const [first, last] of COMMON_LEADS[codePage])
      for (let lead = first; lead <= last; lead++)
        for (let trail = firstTrail; trail < 0xff; trail++)
          characters.add(decodedAs(codePage, Uint8Array.of(lead, trail)));
    characters.delete("\uFFFD");
    commonCharacters.set(codePage, characters);
  }
  return commonCharacters.get(codePage)!;
}

/** From 0 to 1: how likely a person wrote this run of characters, in the script of a code page. */
function naturalness(word: string, codePage: string): number {
  const beyondAscii = word.match(/\P{ASCII}/gu)!;
  if (codePage in COMMON_LEADS)
    return beyondAscii.filter((character) => commonIn(codePage).has(character)).length / beyondAscii.length;
  if (SIGNS.test(word)) return 1;
  const isCased = /^(\p{Lu}?\p{Ll}+\p{Lu}?|\p{Lu}\p{Ll}\p{Lu}\p{Ll}|\p{Lu}{2}\p{Ll}{1,2})$/u.test(word);
  // Capitals are rarer, and KOI8-R's small letters are Windows-1251's capitals.
  const weight = isCased ? 1 : /^\p{Lu}+$/u.test(word) ? 0.9 : 0;
  if (codePage !== "windows-1252") return /^[А-яЁёІіЇїЄє]+$/.test(word) ? weight * (word.length > 2 ? 1 : 0.8) : 0;
  const hasPlainLetters = /[a-z]/i.test(word) && !/\P{ASCII}{3}/u.test(word);
  return word.length === 1 ? 0.9 * weight : hasPlainLetters ? Math.max(weight, /^\p{L}+$/u.test(word) ? 0.9 : 0) : 0;
}

function scoreOf(codePage: string, bytes: Uint8Array): number {
  const words = decodedAs(codePage, bytes).match(
    new RegExp(`${SIGNS.source}|(?:[a-zA-Z]|(?!${SIGNS.source})\\P{ASCII})+`, "gu"),
  );
  const telling = (words ?? []).filter((word) => /\P{ASCII}/u.test(word)).slice(0, MOST_WORDS);
  const weightOf = (word: string): number => word.replace(/\p{ASCII}/gu, "").length;
  const total = telling.reduce((sum, word) => sum + weightOf(word), 0);
  return telling.reduce((sum, word) => sum + weightOf(word) * naturalness(word, codePage), 0) / Math.max(1, total);
}

/** Some of the lines that have bytes beyond ASCII. No code page here has a line feed's byte within a character. */
function sampleOf(bytes: Uint8Array): Uint8Array {
  const sample: number[] = [];
  for (let at = 0; at < bytes.length && sample.length < 20_000; at++) {
    if (bytes[at] < 0x80) continue;
    const end = Math.min(bytes.length, at + 1000);
    for (let from = Math.max(0, at - 3); from < end && (from <= at || bytes[from] !== 0x0a); at = ++from)
      sample.push(bytes[from]);
    sample.push(0x0a);
  }
  return Uint8Array.from(sample);
}

/** The legacy code page of some bytes; undefined if they are UTF-8, perhaps with a few faults. */
export function legacyCodePageOf(bytes: Uint8Array): string | undefined {
  const sample = sampleOf(bytes);
  const asUtf8 = decodedAs("utf-8", sample).replace(/\p{ASCII}+/gu, "");
  if (asUtf8 === "") return undefined;
  if (2 * asUtf8.replaceAll("\uFFFD", "").length > asUtf8.length) {
    // A few Chinese characters in GBK can be valid UTF-8 by chance. They then read as a jumble of phonetic signs.
    const isJumble =
      /^[\u0080-\u07ff]+$/.test(asUtf8) && /[\u0250-\u02af]|(?<![\p{L}\p{M}])\p{M}/u.test(decodedAs("utf-8", sample));
    const isOneScript = /^[\p{sc=Latin}\p{M}\p{P}\p{S}]+$|^[^\u0250-\u036f]+$/u.test(asUtf8);
    return isJumble && !isOneScript && scoreOf("gb18030", sample) === 1 ? "gb18030" : undefined;
  }
  const scores = CODE_PAGES.map((codePage) => scoreOf(codePage, sample));
  return CODE_PAGES[scores.indexOf(Math.max(...scores))];
}
