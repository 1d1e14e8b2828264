// Compiles this folder to dist/p452-kernel.wasm.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

let compiled;
const options = ["--enable", "simd", "--runtime", "stub", "--use", "abort=", "--noAssert", "--outFile", "kernel.wasm"];
const { error, stderr } = await asc.main(["index.ts", "--baseDir", import.meta.dirname, ...options], {
  writeFile: (_name, bytes) => void (compiled = bytes),
});
if (error) throw new Error(stderr.toString());

// Node 20 inlines nothing in WebAssembly, and asc only what is tiny, so the hot loops are flattened here.
const kernel = binaryen.readBinary(compiled);
const { Features } = binaryen;
kernel.setFeatures(
  Features.SIMD128 |
    Features.BulkMemory |
    Features.BulkMemoryOpt |
    Features.NontrappingFPToInt |
    Features.SignExt |
    Features.MutableGlobals,
);
binaryen.setOptimizeLevel(3);
binaryen.setShrinkLevel(0);
binaryen.setAlwaysInlineMaxSize(1500);
kernel.optimize();

const dist = path.resolve(import.meta.dirname, "../../../../dist");
mkdirSync(dist, { recursive: true });
writeFileSync(path.join(dist, "p452-kernel.wasm"), kernel.emitBinary());
