import { readFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";
import type { Kernel } from "../../propagation/p452/ray-sweep.js";

// Node has WebAssembly, but TypeScript declares it only among a browser's types.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

const modules = new Map<string, object>();
let kernel: Kernel | undefined;

/** The exports of a new instance of a compiled kernel, which has a memory of its own. */
export function newKernel(name: string): unknown {
  if (!modules.has(name))
    modules.set(name, new WebAssembly.Module(readFileSync(path.join(PACKAGE_ROOT, `dist/${name}-kernel.wasm`))));
  return new WebAssembly.Instance(modules.get(name)!).exports;
}

/** This thread's instance of the compiled P.452 sweep. */
export function p452Kernel(): Kernel {
  kernel ??= newKernel("p452") as Kernel;
  return kernel;
}
