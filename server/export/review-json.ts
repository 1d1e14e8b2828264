import type { ReviewJson } from "../analysis/review/review-types.js";

/** The keys whose lists can be long. Each of their items is written on a single line. */
const LONG_LISTS = new Set(["sites", "byAzimuth", "applications"]);
const PIECE_LENGTH = 1 << 16;

function* textOf(value: unknown, indent: string, key: string): Generator<string> {
  const plain = (item: unknown): boolean => typeof item !== "object" || item === null;
  const entries = plain(value) ? [] : Object.entries(value as object).filter(([, item]) => item !== undefined);
  const list = Array.isArray(value);
  if (entries.length === 0 || (list && value.every((item) => typeof item === "number"))) {
    yield JSON.stringify(value);
    return;
  }
  const inner = `${indent}  `;
  for (const [index, [name, item]] of entries.entries()) {
    yield `${index > 0 ? "," : list ? "[" : "{"}\n${inner}${list ? "" : `${JSON.stringify(name)}: `}`;
    if (list && LONG_LISTS.has(key)) yield JSON.stringify(item);
    else yield* textOf(item, inner, name);
  }
  yield `\n${indent}${list ? "]" : "}"}`;
}

/** A review as indented JSON, in pieces, because a large review can exceed the maximum length of a string. */
export function* reviewJsonPieces(json: ReviewJson): Generator<Uint8Array> {
  let text = "";
  for (const part of textOf(json, "", "")) {
    text += part;
    if (text.length < PIECE_LENGTH) continue;
    yield Buffer.from(text);
    text = "";
  }
  yield Buffer.from(`${text}\n`);
}

export function reviewJsonOf(json: ReviewJson): Uint8Array[] {
  return [...reviewJsonPieces(json)];
}
