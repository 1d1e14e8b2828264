import { InputError } from "../../terrain/input-error.js";

/** For a study and the small files that it names. */
export const LARGEST_FILE_BYTES: number = 64e6;

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

function encodingOf([first, second]: Uint8Array): Encoding {
  // Without a byte-order mark, UTF-16 shows in the zero byte of an ASCII first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/**
 * A user's file as text: UTF-8 or UTF-16, with or without a byte-order mark. Other encodings are never guessed.
 * "strict" refuses invalid bytes. "lenient" turns them into U+FFFD, for files where only numbers and keywords count.
 */
export function decodeText(bytes: Uint8Array, fileName: string, codePages: "strict" | "lenient" = "strict"): string {
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes("\0"))
    throw new InputError(`${fileName} is not text in UTF-8 or UTF-16; if it is text, save it as UTF-8`);
  try {
    if (codePages === "strict") new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const { line } = placeIn(text, text.indexOf("\uFFFD"));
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
