import { newKernel } from "./workspace.js";

type Name =
  "layGeodesic" | "clear" | "endOfChunk" | "readRun" | "toMetres" | "measure" | "sortByHeight" | "gatherBlocks";

let kernel: Record<Name, (...numbers: number[]) => number> | undefined;

/** This thread's instance of kernel/index.ts, which says what each function takes. */
export function terrainKernel(): NonNullable<typeof kernel> {
  return (kernel ??= newKernel("terrain") as NonNullable<typeof kernel>);
}
