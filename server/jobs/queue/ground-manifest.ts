import { createHash, type Hash } from "node:crypto";
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../../../terrain/input-error.js";
import type { FileRecord } from "../../../terrain/window.js";
import type { Ground, GroundRecipe } from "../../analysis/scene/surroundings.js";
import { RELEASE, type Release } from "./release.js";

/** What a worker needs to rebuild the sender's terrain window, and to check that its copy is identical. */
export interface GroundManifest {
  release: Release;
  recipe: GroundRecipe;
  files: FileRecord[];
  windowSha256: string;
}

const BYTES_PER_TURN = 2 ** 23;

async function absorb(hash: Hash, value: unknown): Promise<void> {
  if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    hash.update(`${bytes.length}:`);
    for (let at = 0; at < bytes.length; at += BYTES_PER_TURN) {
      hash.update(bytes.subarray(at, at + BYTES_PER_TURN));
      await nextTurn();
    }
  } else if (typeof value === "object" && value !== null) {
    for (const [key, part] of Object.entries(value)) await absorb(hash.update(`${key}=`), part);
  } else hash.update(`${String(value)};`);
}

async function windowDigest({ window }: Ground): Promise<string> {
  const hash = createHash("sha256");
  await absorb(hash, window);
  return hash.digest("hex");
}

export async function manifestOf(ground: Ground): Promise<GroundManifest> {
  const [files, windowSha256] = await Promise.all([ground.files(), windowDigest(ground)]);
  return { release: RELEASE, recipe: ground.recipe, files, windowSha256 };
}

/** For work that needs no ground. */
export const BARE_MANIFEST: Pick<GroundManifest, "release"> = { release: RELEASE };

export function checkRelease({ release }: typeof BARE_MANIFEST): void {
  if (release.version === RELEASE.version && release.build === RELEASE.build) return;
  const named = ({ version, build }: Release): string => `${version} (build ${build})`;
  throw new InputError(`it runs radarzone ${named(RELEASE)}, not ${named(release)}; install the same on every machine`);
}

/** Files are matched by hash, not by name: one machine may name a file by an absolute path and another may not. */
export async function checkGround(manifest: GroundManifest, ground: Ground): Promise<void> {
  const { files, windowSha256 } = await manifestOf(ground);
  const notAmong = (others: FileRecord[]) => (file: FileRecord) => others.every(({ sha256 }) => sha256 !== file.sha256);
  const wanted = manifest.files.find(notAmong(files));
  if (wanted !== undefined) {
    const own = files.find(({ path }) => path === wanted.path);
    const fault = own
      ? `its ${own.path} differs (SHA-256 ${own.sha256.slice(0, 12)}…, not ${wanted.sha256.slice(0, 12)}…)`
      : `it has no file like ${wanted.path}`;
    throw new InputError(`${fault}; give it the same file`);
  }
  const extra = files.find(notAmong(manifest.files));
  if (extra !== undefined)
    throw new InputError(`it reads ${extra.path}, which the sender does not; give both the same files`);
  if (windowSha256 !== manifest.windowSha256)
    throw new InputError(
      "it builds different terrain from the same files; give them the same names on every machine, and install the same Node.js and packages",
    );
}
