import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { runSites } from "../../../../server/index.js";
import { parseSiteList } from "../../../../server/study/sites/site-list.js";

const folderOf = (name) => path.join(import.meta.dirname, "cases/registers", name);
const read = (name, file) => readFileSync(path.join(folderOf(name), file));
const countsOf = ({ leftOut }) => Object.fromEntries(leftOut.map(({ reason, count }) => [reason, count]));
const zipOf = (name) =>
  zipSync(Object.fromEntries(readdirSync(folderOf(name)).map((file) => [`export/${file}`, read(name, file)])));

test.each([
  ["ofcom-wtr", "Ofcom WTR", { receiver: 2 }],
  ["ised-tafl", "ISED TAFL", { receiver: 2 }],
  ["acma-rrl", "ACMA RRL", { receiver: 1, lapsed: 1 }],
  ["fcc-uls", "FCC ULS", { lapsed: 1 }],
  ["itu-t11", "ITU T11 notices", {}],
  ["cloudrf", "CloudRF", {}],
  ["pathloss", "Pathloss", {}],
])(
  "%s is recognised, and gives its expected sites from a folder, a zip and its own saved layout",
  async (name, title, leftOut) => {
    const list = await runSites(folderOf(name));
    expect([list.layout.name, list.faults, countsOf(list)]).toEqual([title, [], leftOut]);
    const expected = JSON.parse(read(name, "expected.json")).sites;
    expect(list.sites).toHaveLength(expected.length);
    expected.forEach(({ row, notice, position, ...values }, index) => {
      const { antenna, feederLossDb = 0, ...site } = list.sites[index];
      const netDb = antenna?.gainDbi - feederLossDb;
      const found = {
        powerDbm: site.eirpDbm - netDb,
        eirpDbm: site.powerDbm + netDb,
        ...site,
        ...antenna,
        feederLossDb,
      };
      expect(found.position).toEqual(position.map((degrees) => expect.closeTo(degrees, 5)));
      for (const [key, value] of Object.entries(values)) {
        const where = `${key} in ${row ?? notice}`;
        if (typeof value === "string") expect(found[key], where).toBe(value);
        else
          expect(Math.abs(found[key] - value), where).toBeLessThan(
            key.endsWith("Deg") ? 0.1 : key.endsWith("Ghz") ? 1e-6 : 0.03,
          );
      }
    });
    expect((await parseSiteList(zipOf(name), "register.zip")).sites).toEqual(list.sites);
    expect((await runSites(folderOf(name), { layout: list.layout })).sites).toEqual(list.sites);
  },
);

test("no holder's name is carried over", async () => {
  for (const name of ["ofcom-wtr", "ised-tafl", "fcc-uls"])
    expect(JSON.stringify(await runSites(folderOf(name)))).not.toMatch(/Example Links|Power Board/);
});

test("one table of a register brings those beside it, and says so if they are absent", async () => {
  expect((await runSites(path.join(folderOf("fcc-uls"), "FR.dat"))).sites).toHaveLength(5);
  await expect(parseSiteList(read("fcc-uls", "FR.dat"), "FR.dat")).rejects.toThrow(/lacks the table HD.dat/);
});

test("a register's faulty rows are counted and may understate; a plain list's are refused", async () => {
  const text = read("ofcom-wtr", "WTR.csv")
    .toString()
    .replace("23.15,dBW", "high,dBW")
    .replace(/N,7,6,0,E,80,4,30(.*),7\.1.*/, "-,-,-,-,-,-,-,-$1,-,-");
  const list = await parseSiteList(Buffer.from(text), "WTR.csv");
  expect(countsOf(list)).toEqual({ unreadable: 1, "no-position": 1, receiver: 2 });
  expect(list.caveats).toContainEqual(
    expect.objectContaining({
      effect: "may-understate",
      message: expect.stringMatching(/row 2.*"high" is not a number/),
    }),
  );
});

test("a zip is refused if it says that it unpacks to too much, or unpacks to more than it says", async () => {
  const claiming = (bytes) => {
    const zip = Buffer.from(zipSync({ "list.csv": read("cloudrf", "multisite.csv") }));
    zip.writeUInt32LE(bytes, zip.indexOf("PK\x01\x02", 0, "latin1") + 24);
    return parseSiteList(zip, "list.zip");
  };
  await expect(claiming(3e8)).rejects.toThrow(/unpacks to more than 200 MB/);
  await expect(claiming(100)).rejects.toThrow(/wrong size/);
});
