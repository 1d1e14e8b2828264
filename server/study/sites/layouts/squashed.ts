/** A heading, a unit or a word in lower case, with no accents, spaces or punctuation. */
export function squashed(text: string): string {
  return text
    .slice(0, 200)
    .replace(/[°º˚]/g, "deg")
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFKC")
    .replaceAll("μ", "u")
    .toLowerCase()
    .replace(/[^\p{L}\d]/gu, "");
}
