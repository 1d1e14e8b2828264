import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { csvOf } from "../../../server/export/csv.js";
import { parseSiteList } from "../../../server/study/sites/site-list.js";

const NAMES = ["a;=1+2", "a; +1", 'a;"=1+2', "a,b;@x;-1", "a\t=1", "a\n=1", "=1;=2", " =1"];

test.each([",", ";", "\t"])("no cell is a formula in a spreadsheet that splits on %j", (separator) => {
  const text = csvOf(
    ["number", "name"],
    NAMES.map((name) => [1, name]),
  );
  const pieces = text.split(separator === "," ? /\n1,/ : new RegExp(`[${separator}\n]`));
  expect(pieces.filter((piece) => /^[\s"]*[=+@-]/.test(piece))).toEqual([]);
});

test("other text and negative numbers are left as they are", () => {
  expect(parse(csvOf(["a", "b"], [["Hill; north-east", -3]]))[1]).toEqual(["Hill; north-east", "-3"]);
});

test("a guarded name is read back as it was", async () => {
  const text = csvOf(["name", "longitude", "latitude"], [["a;=1+2", 1.5, 2.5]]);
  expect((await parseSiteList(Buffer.from(text), "sites.csv")).sites[0].name).toBe("a;=1+2");
});
