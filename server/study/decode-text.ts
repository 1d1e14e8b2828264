import { type Caveat, caveat } from "../../terrain/caveat.js";
import { InputError } from "../../terrain/input-error.js";
import { decodedAs, legacyCodePageOf } from "./code-pages.js";

/** For a study and the small files that it names. */
export const LARGEST_FILE_BYTES: number = 64e6;

/** The name of a file's encoding, as `TextDecoder` takes it. */
export function encodingOf(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero byte of an ASCII first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return first === 0xef && second === 0xbb ? "utf-8" : (legacyCodePageOf(bytes) ?? "utf-8");
}

/** Says that a legacy code page was guessed. Only names and words depend on the guess, never numbers. */
export function encodingCaveats(encoding: string, code: string): Caveat[] {
  const message = `It is not UTF-8, and is read as ${encoding.toUpperCase()}; if names look wrong, save it as UTF-8.`;
  return encoding.startsWith("utf-") ? [] : [caveat(code, "note", message)];
}

/**
 * A user's file as text. "strict" refuses bytes that are invalid in its encoding. "lenient" turns them into U+FFFD,
 * for files where only numbers and keywords count.
 */
export function decodeText(bytes: Uint8Array, fileName: string, faults: "strict" | "lenient" = "strict"): string {
  const encoding = encodingOf(bytes);
  const text = decodedAs(encoding, bytes);
  if (text.includes("\0")) throw new InputError(`${fileName} is not text; if it is text, save it as UTF-8`);
  try {
    if (faults === "strict") new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const { line } = placeIn(text, text.includes("\uFFFD") ? text.indexOf("\uFFFD") : text.length);
    throw new InputError(
      `${fileName}, line ${line}: a character is not valid ${encoding.toUpperCase()}; save the file as UTF-8`,
    );
  }
  // Some editors add a second byte-order mark, and DOS tools end a file with Ctrl-Z.
  const start = text.search(/[^\uFEFF]|$/);
  return text.slice(start, text.endsWith("\x1a") ? -1 : undefined);
}

/** The line and column of an offset, both from 1. */
export function placeIn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
