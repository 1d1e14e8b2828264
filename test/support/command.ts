import { execFile, execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import type { TestContext } from "vitest";
import { outsideTool } from "./outside.js";

export const COMMAND = path.resolve(import.meta.dirname, "../../dist/server/cli/main.js");

/** Runs the built command. */
export function radarzone(args: string[], options = {}): Promise<{ status: number; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, [COMMAND, ...args], { maxBuffer: 1e9, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? Number(error.code) : 0, stdout, stderr }),
    );
  });
}

export function writeStudy(folder: string, study: object, name = "study.json") {
  writeFileSync(path.join(folder, name), JSON.stringify(study));
  return path.join(folder, name);
}

/** One row of figures for each feature of a GeoJSON file, from GDAL, GEOS and SpatiaLite. */
export function askGdal(context: TestContext, file: string, columns: string) {
  const sql = `SELECT ${columns} FROM "${path.basename(file, path.extname(file))}"`;
  const args = ["-f", "GeoJSON", "/vsistdout/", file, "-dialect", "sqlite", "-sql", sql];
  const text = execFileSync(outsideTool(context, "ogr2ogr"), args, { encoding: "utf8" });
  return JSON.parse(text).features.map(({ properties }) => properties);
}
