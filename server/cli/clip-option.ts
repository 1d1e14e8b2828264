import { existsSync } from "node:fs";
import type { Study } from "../study/schema.js";

/** A file's name is relative to the working folder, as any on the command line. */
export async function clipFrom(name: string): Promise<Study["clip"]> {
  if (name === "land") return name;
  const [{ parseGeometryFile }, { readSmallFile }] = await Promise.all([
    import("../study/load-study.js"),
    import("../study/read-file.js"),
  ]);
  const read = (file: string): Promise<Uint8Array> =>
    readSmallFile(file, file, '--clip takes "land", or a file of polygons');
  const readSideFile = async (file: string): Promise<Uint8Array | undefined> =>
    existsSync(file) ? read(file) : undefined;
  return parseGeometryFile(await read(name), name, "clip", { readSideFile });
}
