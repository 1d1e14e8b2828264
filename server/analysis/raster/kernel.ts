import { readFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";
import type { Kernel } from "../../propagation/p452/ray-sweep.js";

// Node has WebAssembly, but TypeScript declares it only among a browser's types.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

let kernel: Kernel | undefined;

/** This thread's instance of the compiled P.452 sweep. */
export function p452Kernel(): Kernel {
  kernel ??= new WebAssembly.Instance(
    new WebAssembly.Module(readFileSync(path.join(PACKAGE_ROOT, "dist/p452-kernel.wasm"))),
  ).exports as Kernel;
  return kernel;
}
