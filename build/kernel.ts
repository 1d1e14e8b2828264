// Compiles each …/NAME/kernel/ to dist/NAME-kernel.wasm.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const ROOT = path.resolve(import.meta.dirname, "..");

/** These kernels work in the memory of terrain/workspace.ts. The others each have their own. */
const IN_WORKSPACE = ["terrain", "raster"];
const WORKSPACE_OPTIONS = "--enable threads --importMemory --sharedMemory --initialMemory 1 --maximumMemory 32768";
const OPTIONS = "--enable simd --runtime stub --use abort= --noAssert --outFile kernel.wasm";

async function compile(source: string, name: string): Promise<Uint8Array> {
  let compiled = new Uint8Array();
  const options = (IN_WORKSPACE.includes(name) ? `${OPTIONS} ${WORKSPACE_OPTIONS}` : OPTIONS).split(" ");
  // It warns of v128 in every shared helper, though none leaves the module.
  const quiet = ["--disableWarning", "112"];
  const { error } = await asc.main(["index.ts", "--baseDir", source, ...options, ...quiet], {
    stderr: process.stderr,
    writeFile: (_name, bytes) => void (compiled = Uint8Array.from(bytes as Uint8Array)),
  });
  if (error) throw error;

  // Node 20 inlines nothing in WebAssembly, and asc only what is tiny, so the hot loops are flattened here.
  const kernel = binaryen.readBinary(compiled);
  const { Features } = binaryen;
  kernel.setFeatures(
    Features.SIMD128 |
      Features.Atomics |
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
  return kernel.emitBinary();
}

const dist = path.join(ROOT, "dist");
mkdirSync(dist, { recursive: true });
for (const top of ["terrain", "server"]) {
  for (const within of readdirSync(path.join(ROOT, top), { recursive: true, encoding: "utf8" })) {
    if (path.basename(within) !== "kernel") continue;
    const source = path.join(ROOT, top, within);
    const name = path.basename(path.dirname(source));
    writeFileSync(path.join(dist, `${name}-kernel.wasm`), await compile(source, name));
  }
}
