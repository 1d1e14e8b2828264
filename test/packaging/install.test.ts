import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test, type TestContext } from "vitest";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { startProcess } from "../support/redis.js";
import { scratchFolder } from "../support/scratch.js";
import { BUILDING, copyProject, readJson, run, useServer, userEnvironment } from "./support.js";

const MODULES = path.join(PACKAGE_ROOT, "node_modules");
const TSC = path.join(MODULES, "typescript/bin/tsc");

/** A project with Node's types, which checks its libraries' declarations too. */
const COMPILER_OPTIONS = {
  strict: true,
  skipLibCheck: false,
  module: "nodenext",
  target: "es2022",
  types: ["node"],
  typeRoots: [path.join(MODULES, "@types")],
};

const PROGRAM = `
import { openTerrain, p452, p528, runZones } from "radarzone";

const link = { frequencyGhz: 16, timePercent: 50, polarisation: "vertical" } as const;
const airDb: number = p528({ ...link, distanceKm: 10, lowM: 100, highM: 1000 }).lossDb;
const groundDb: number = p452(
  { distancesKm: [0, 3, 6, 10], heightsM: [0, 0, 0, 0], clutterM: [0, 0, 0, 0], zones: ["inland", "inland", "inland", "inland"] },
  { ...link, txHeightM: 100, rxHeightM: 100, txGainDbi: 0, rxGainDbi: 0, txCoastKm: 500, rxCoastKm: 500,
    pressureHpa: 1013, temperatureC: 15, deltaN: 45, n0: 325, latitudeDeg: 40 },
).lossDb;
const heightM: number | null = await (await openTerrain(["sample"])).heightAt([-105, 37.62]);
const { summary } = await runZones({
  terrain: { sources: ["sample"] },
  radars: [{ system: 5, position: [-105, 37.62], heightM: 100 }],
  transmitter: { frequencyGhz: 16, powerDbm: 30, bandwidthMhz: 50, heightM: 30 },
  area: { radiusKm: 3, cellM: 100 },
});
const areaKm2: number = summary.areaKm2;
console.log(JSON.stringify({ airDb, groundDb, heightM, areaKm2 }));

export function mistakes(): void {
  // @ts-expect-error
  p528({ ...link, distanceKm: "10", lowM: 100, highM: 1000 });
  // @ts-expect-error
  void runZones({ radars: "none" });
}
`;

/** 10 km at 16 GHz. */
const FREE_SPACE_DB = 92.45 + 20 * Math.log10(16 * 10);

async function install(specifier: string) {
  const folder = path.join(scratchFolder(), "a user's földer");
  mkdirSync(folder);
  writeFileSync(path.join(folder, "package.json"), JSON.stringify({ type: "module", private: true }));
  await run(["npm", "install", specifier], folder);
  return folder;
}

async function useCommands(context: TestContext, folder: string) {
  const command = path.join(folder, "node_modules/.bin/radarzone");
  await run([command, "init"], folder);
  await run([command, "zones", "study.json", "--out", "out", "--threads", "2"], folder);
  const options = { cwd: folder, env: userEnvironment() };
  const server = await startProcess(context, [command, "serve", "--port", "0"], /serving at (\S+)\s/, options);
  const { summary, raster } = await useServer(server.match[1], readJson(folder, "study.json"));
  expect(summary.terrain.files).toMatchObject([{ path: "sample" }]);
  expect(raster.equals(readFileSync(path.join(folder, "out/i-over-n.tif")))).toBe(true);
  expect(await server.stop()).toBe(0);
}

async function useLibrary(folder: string) {
  writeFileSync(path.join(folder, "use.ts"), PROGRAM);
  writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions: COMPILER_OPTIONS }));
  await run([process.execPath, TSC], folder);
  const { airDb, groundDb, heightM, areaKm2 } = JSON.parse(await run([process.execPath, "use.js"], folder));
  for (const lossDb of [airDb, groundDb]) expect(Math.abs(lossDb - FREE_SPACE_DB)).toBeLessThan(1);
  // The foot of the Rockies.
  expect(heightM).toBeGreaterThan(1500);
  expect(areaKm2).toBeGreaterThan(0);
}

test("installed from npm pack, the commands, the page and the typed library work", BUILDING, async (context) => {
  const source = await copyProject(scratchFolder());
  // Linked one by one, so that what the build writes beside them stays here. The other tests install them afresh.
  mkdirSync(path.join(source, "node_modules"));
  for (const name of readdirSync(MODULES).filter((name) => name === ".bin" || !name.startsWith(".")))
    symlinkSync(path.join(MODULES, name), path.join(source, "node_modules", name));
  await run(["npm", "pack"], source);
  const [tarball] = readdirSync(source).filter((name) => name.endsWith(".tgz"));
  const folder = await install(path.join(source, tarball));

  const files = readdirSync(path.join(folder, "node_modules/radarzone"), { recursive: true, encoding: "utf8" });
  expect(files).toEqual(
    expect.arrayContaining(["LICENSE", "terrain/sample/NOTICE", "dist/client/licences.md", "dist/server/licences.md"]),
  );
  expect(files.filter((name) => /^(?!node_modules).*((?<!\.d)\.tsx?|\.tsbuildinfo|\.map)$/.test(name))).toEqual([]);
  await useCommands(context, folder);
  await useLibrary(folder);
});

test("installed from a git URL, the commands, the page and the typed library work", BUILDING, async (context) => {
  const source = await copyProject(scratchFolder());
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  const git = ["git", ...settings.flatMap((setting) => ["-c", setting])];
  for (const args of [["init"], ["add", "."], ["commit", "-m", "All"]]) await run([...git, ...args], source);
  const folder = await install(`git+${pathToFileURL(source)}`);
  await useCommands(context, folder);
  await useLibrary(folder);
});
