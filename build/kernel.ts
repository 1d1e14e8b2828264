// Compiles each server/…/NAME/kernel/ to dist/NAME-kernel.wasm.
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";

const SERVER = path.resolve(import.meta.dirname, "../server");

async function compile(source: string): Promise<Uint8Array> {
  let compiled = new Uint8Array();
  const options = [
    "--enable",
    "simd",
    "--runtime",
    "stub",
    "--use",
    "abort=",
    "--noAssert",
    "--outFile",
    "kernel.wasm",
  ];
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

const dist = path.resolve(import.meta.dirname, "../dist");
mkdirSync(dist, { recursive: true });
for (const folder of readdirSync(SERVER, { recursive: true, encoding: "utf8" })) {
  if (path.basename(folder) !== "kernel") continue;
  const name = `${path.basename(path.dirname(folder))}-kernel.wasm`;
  writeFileSync(path.join(dist, name), await compile(path.join(SERVER, folder)));
}
