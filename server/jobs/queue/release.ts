import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";
import { PRODUCT } from "../../analysis/scene/product.js";

export interface Release {
  version: string;
  /** A digest of the code, since two installs from git can share a version and compute differently. */
  build: string;
}

function buildDigest(): string {
  const folder = path.join(PACKAGE_ROOT, "dist");
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => name.replaceAll("\\", "/"));
  const hash = createHash("sha256");
  for (const name of names.filter((name) => /^(?!client\/).*\.([cm]?js|wasm)$/.test(name)).sort())
    hash.update(readFileSync(path.join(folder, name)));
  return hash.digest("hex").slice(0, 12);
}

/** Read as the process starts, so that it describes the code that runs even if the files are then replaced. */
export const RELEASE: Release = { version: PRODUCT.version, build: buildDigest() };
