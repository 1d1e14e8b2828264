// Writes the JSON Schemas of the API's answers from their TypeScript types: `npm run schemas`.
// With --check it writes nothing, and fails if the file is out of date.

import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import ts from "typescript";

const SOURCE = "server/http/answer-types.ts";
const TARGET = "server/http/answer-schemas.json";

type Schema = Record<string, unknown>;

const { options } = ts.parseJsonConfigFileContent(JSON.parse(readFileSync("tsconfig.json", "utf8")), ts.sys, ".");
const program = ts.createProgram([SOURCE], options);
const checker = program.getTypeChecker();
const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(SOURCE)!)!);

function membersOf(name: string): [ts.Type, string][] {
  const type = checker.getDeclaredTypeOfSymbol(exported.find((symbol) => symbol.name === name)!);
  return type.getProperties().map((member) => [checker.getTypeOfSymbol(member), member.name]);
}

const answers = membersOf("Answers");
/** The types that are referred to by name. The inputs are described by their Zod schemas, not here. */
const names = new Map([...membersOf("Inputs"), ...answers]);
const schemas: Record<string, Schema> = {};
const beingDescribed = new Set<ts.Type>();

const isOurs = (symbol: ts.Symbol): boolean =>
  (symbol.declarations ?? []).some((node) => !node.getSourceFile().fileName.includes("node_modules"));

function withComment(schema: Schema, symbol: ts.Symbol | undefined): Schema {
  const text = symbol && isOurs(symbol) ? ts.displayPartsToString(symbol.getDocumentationComment(checker)) : "";
  return text === "" ? schema : { description: text.replace(/\s+/g, " "), ...schema };
}

function define(type: ts.Type, name: string): void {
  names.set(type, name);
  schemas[name] = withComment(shapeOf(type), type.aliasSymbol ?? type.getSymbol());
}

/** Our own interfaces, and types that contain themselves, become components. The rest are written in place. */
function schemaOf(type: ts.Type): Schema {
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const isNamed =
    symbol && isOurs(symbol) && (type.isClassOrInterface() || (type.aliasSymbol && !type.aliasTypeArguments));
  if (!names.has(type) && (isNamed || (beingDescribed.has(type) && symbol?.name.match(/^(?!Array$)[A-Z]/)))) {
    const taken = new Set(names.values());
    let name = symbol.name;
    for (let number = 2; taken.has(name); number++) name = `${symbol.name}${number}`;
    define(type, name);
  }
  if (names.has(type)) return { $ref: `#/components/schemas/${names.get(type)}` };
  beingDescribed.add(type);
  const schema = shapeOf(type);
  beingDescribed.delete(type);
  return schema;
}

function unionOf(types: ts.Type[]): Schema {
  const present = types.filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
  const isBoolean = present.filter(({ flags }) => flags & ts.TypeFlags.BooleanLiteral).length === 2;
  const words = present.flatMap((type) => (type.isStringLiteral() ? [type.value] : []));
  const others = present.filter(
    (type) => !type.isStringLiteral() && !(isBoolean && type.flags & ts.TypeFlags.BooleanLiteral),
  );
  const choices = [
    ...(words.length > 0 ? [{ type: "string", enum: words.sort() }] : []),
    ...(isBoolean ? [{ type: "boolean" }] : []),
    ...others.map(schemaOf),
  ];
  return choices.length === 1 ? choices[0] : { anyOf: choices };
}

function objectOf(type: ts.Type): Schema {
  const members = type.getProperties().flatMap((member) => {
    const value = checker.getTypeOfSymbol(member);
    // JSON has no functions, and leaves out what is undefined.
    if (value.getCallSignatures().length > 0 || value.flags & (ts.TypeFlags.Undefined | ts.TypeFlags.Never)) return [];
    const optional = value.isUnion() && value.types.some(({ flags }) => flags & ts.TypeFlags.Undefined);
    const schema = withComment(schemaOf(value), member);
    return [{ name: member.name, schema, required: !optional && !(member.flags & ts.SymbolFlags.Optional) }];
  });
  const required = members.filter((member) => member.required).map(({ name }) => name);
  const rest = type.getStringIndexType();
  return {
    type: "object",
    properties: Object.fromEntries(members.map(({ name, schema }) => [name, schema])),
    required: required.length > 0 ? required : undefined,
    additionalProperties: rest && schemaOf(rest),
  };
}

function shapeOf(type: ts.Type): Schema {
  const is = (flags: number): boolean => (type.flags & flags) !== 0;
  if (is(ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return {};
  if (is(ts.TypeFlags.Null)) return { type: "null" };
  if (is(ts.TypeFlags.BooleanLiteral)) return { type: "boolean", const: checker.typeToString(type) === "true" };
  if (type.isStringLiteral() || type.isNumberLiteral()) return { type: typeof type.value, const: type.value };
  if (is(ts.TypeFlags.StringLike)) return { type: "string" };
  if (is(ts.TypeFlags.NumberLike)) return { type: "number" };
  if (type.isUnion()) return unionOf(type.types);
  if (checker.isArrayType(type))
    return { type: "array", items: schemaOf(checker.getTypeArguments(type as ts.TypeReference)[0]) };
  if (checker.isTupleType(type)) {
    const { minLength, fixedLength, combinedFlags } = (type as ts.TupleTypeReference).target;
    const items = unionOf([...new Set(checker.getTypeArguments(type as ts.TypeReference))]);
    const maxItems = combinedFlags & ts.ElementFlags.Variable ? undefined : fixedLength;
    return { type: "array", items, minItems: minLength, maxItems };
  }
  if (is(ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !/^(Map|Set|\w+Array)$/.test(type.getSymbol()?.name ?? ""))
    return objectOf(type);
  throw new Error(`An answer holds a ${checker.typeToString(type)}, which is not JSON`);
}

for (const [type, name] of answers) define(type, name);
const sorted = Object.fromEntries(Object.entries(schemas).sort(([a], [b]) => (a < b ? -1 : 1)));
const text = await format(JSON.stringify(sorted), { ...(await resolveConfig(TARGET)), filepath: TARGET });
if (!process.argv.includes("--check")) writeFileSync(TARGET, text);
else if (text !== readFileSync(TARGET, "utf8").replaceAll("\r\n", "\n")) {
  console.error(`${TARGET} is out of date; run npm run schemas`);
  process.exitCode = 1;
}
