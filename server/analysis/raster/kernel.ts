import { newKernel } from "../../../terrain/workspace.js";
import type { Kernel } from "../../propagation/p452/ray-sweep.js";

type CellLoop = "combineWords" | "countBits" | "fill" | "growWords" | "markOver" | "rescale";
type SampleLoop = "add" | "among" | "combine" | "findLeastHidden" | "findSpans" | "paint" | "place" | "spread";
type RasterKernel = Record<CellLoop | SampleLoop, (...numbers: number[]) => number>;

let sweep: Kernel | undefined;
let raster: RasterKernel | undefined;

/** This thread's instance of the compiled P.452 sweep. */
export function p452Kernel(): Kernel {
  return (sweep ??= newKernel("p452") as Kernel);
}

/** This thread's instance of kernel/index.ts, whose files say what each function takes. */
export function rasterKernel(): RasterKernel {
  return (raster ??= newKernel("raster") as RasterKernel);
}
