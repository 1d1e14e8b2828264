import { printParseErrorCode, visit } from "jsonc-parser";
import { InputError } from "../../terrain/input-error.js";
import { placeIn } from "./decode-text.js";
import { shown } from "./fault.js";

const DEEPEST_NESTING = 64;

const ADVICE: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidNumberFormat: "this is not a number",
  UnexpectedEndOfNumber: "this number is unfinished",
  PropertyNameExpected: "a key in double quotes is expected",
  ValueExpected: "a value is expected",
  ColonExpected: "a colon is missing after the key",
  CommaExpected: "a comma is missing before this",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "there is more text after the closing brace",
  InvalidCommentToken: "JSON has no comments; remove this one",
  UnexpectedEndOfString: "the closing quote is missing",
  InvalidEscapeCharacter: "in a path, write each backslash as / or \\\\",
  InvalidUnicode: "in a path, write each backslash as / or \\\\",
  InvalidCharacter: "text in quotes may hold no tab or other control character",
};

function advice(code: ReturnType<typeof printParseErrorCode>, before: string, token: string): string {
  if (/^[}\]]/.test(token) && before.trimEnd().endsWith(",")) return `remove the comma before this ${token}`;
  if (/^\d/.test(token) && /\d,$/.test(before)) return "write decimals with a point, not a comma";
  if (/^['‘’“”„]/.test(token)) return 'use straight double quotes (")';
  if (/^\s/.test(token)) return "this is a special space; type an ordinary one";
  if (/^[−–]/.test(token)) return "write the minus sign as a hyphen (-)";
  return ADVICE[code] ?? `${shown(token)} is not JSON; keys and text need double quotes, and numbers take no unit`;
}

/** Strict JSON. Unlike `JSON.parse`, it gives each fault's line and column, and refuses a key that is given twice. */
export function parseJson(text: string, fileName: string): unknown {
  if (text.trim() === "") throw new InputError(`${fileName} is empty`);
  const refuse = (offset: number, message: string): never => {
    const { line, column } = placeIn(text, offset);
    throw new InputError(`${fileName}, line ${line}, column ${column}: ${message}`);
  };
  const open: Map<string, number>[] = [];
  const begin = (offset: number): void => {
    if (open.push(new Map()) > DEEPEST_NESTING) refuse(offset, "brackets are nested too deeply");
  };
  const end = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty: (key, offset) => {
        const keys = open[open.length - 1];
        const first = keys.get(key);
        if (first !== undefined)
          refuse(offset, `${shown(key)} is already given on line ${placeIn(text, first).line}; keep one of the two`);
        keys.set(key, offset);
      },
      onError: (code, offset, length) =>
        refuse(offset, advice(printParseErrorCode(code), text.slice(0, offset), text.slice(offset, offset + length))),
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}
