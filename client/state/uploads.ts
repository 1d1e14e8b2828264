import { signal } from "@preact/signals";
import type { FileKind, TerrainEntry } from "../../server/http/api-types.js";
import { call, callJson } from "../api/http.js";
import { boundsOf } from "../lib/geometry.js";
import { notify } from "./notices.js";
import { addSource } from "./terrain.js";
import { framing } from "./view.js";

/** The files in the server's data folder. */
export const serverFiles = signal<TerrainEntry[]>([]);

export async function listServerFiles(): Promise<void> {
  const lists = ["terrain", "land-cover"].map((kind) => callJson<TerrainEntry[]>("terrain", { query: { kind } }));
  serverFiles.value = (await Promise.all(lists)).flat();
}

export async function upload(file: File, kind: FileKind, crs?: string): Promise<TerrainEntry> {
  const query = { kind, crs: crs?.trim() || undefined };
  const entry = await callJson<TerrainEntry>(`terrain/${encodeURIComponent(file.name)}`, {
    method: "PUT",
    query,
    body: file,
  });
  serverFiles.value = [...serverFiles.value.filter((other) => other.name !== entry.name || other.kind !== kind), entry];
  return entry;
}

export async function addDems(files: File[], crs?: string): Promise<void> {
  const corners: number[][] = [];
  for (const file of files) {
    const { source, description } = await upload(file, "terrain", crs);
    addSource(source);
    if (description?.bounds) corners.push(description.bounds.slice(0, 2), description.bounds.slice(2));
  }
  if (corners.length > 0) framing.value = { bounds: boundsOf(corners) };
  notify("info", `Added ${files.map(({ name }) => name).join(", ")} to the terrain.`);
}

/** A route, an area, climatic zones or an antenna pattern, in the form that a study holds it. */
export async function parseFile(kind: "route" | "operatingArea" | "zones" | "antenna", file: File): Promise<unknown> {
  return (await call(`parse/${kind}`, { query: { name: file.name }, body: file })).json();
}
