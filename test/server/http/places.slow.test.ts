import { readFileSync } from "node:fs";
import path from "node:path";
import { afterAll, expect, test } from "vitest";
import { newStudy } from "../../../server/index.js";
import { radarzone } from "../../support/command.js";
import { scratchFolder } from "../../support/scratch.js";
import { startServer } from "../../support/serve.js";

const server = await startServer();
afterAll(() => server.stop());

async function get(route: string) {
  const response = await fetch(new URL(`/api/${route}`, server.url));
  return { status: response.status, ...(await response.json()) };
}

test("towns are listed by size, across 180° too, and found by name", async () => {
  const { towns, credit } = await get("towns?bounds=-106,37,-104,38&most=2");
  expect(towns.map(({ label }) => label)).toEqual(["Alamosa, CO, United States", "Trinidad, CO, United States"]);
  expect(credit).toContain("GeoNames");
  // The last box is tall enough to be answered from memory.
  for (const box of ["177,-19,189,-13", "177,-19,-171,-13", "177,-25,-171,-10"])
    expect((await get(`towns?bounds=${box}`)).towns.map(({ name }) => name)).toEqual(
      expect.arrayContaining(["Suva", "Apia"]),
    );
  expect((await get("towns/search?name=zurich&most=1")).towns).toMatchObject([{ name: "Zürich", country: "CH" }]);
});

test.each([
  ["towns", "bounds"],
  ["towns?bounds=0,0,1,1&most=5000", "1000"],
  ["towns/search", "name"],
  ["templates/boat", "land"],
  ["templates/ship?at=Denver", "must start at sea"],
])("%s is refused", async (route, words) => {
  expect(await get(route)).toMatchObject({ status: 400, error: { message: expect.stringContaining(words) } });
});

test("the route, the command and the library make the same study", async () => {
  const made = newStudy({ template: "ship", at: "Galle" });
  expect(await get("templates/ship?at=Galle")).toEqual({ status: 200, ...made });
  const cwd = scratchFolder();
  const written = (name) => JSON.parse(readFileSync(path.join(cwd, name), "utf8"));
  const { stdout } = await radarzone(["init", "--template", "ship", "--at", "Galle"], { cwd });
  expect(stdout).toMatch(/Galle, Sri Lanka[^]*open water[^]*downloads Copernicus/);
  expect(written("study.json")).toEqual({ ...made.study, name: "Untitled study" });
  await radarzone(["init", "plain.json"], { cwd });
  expect(written("plain.json")).toMatchObject({ name: "Untitled study", terrain: { sources: ["sample"] } });
  expect((await radarzone(["init", "other.json", "--template", "boat"], { cwd })).status).toBe(2);
});
