// The loops over all of a terrain's nodes and all of a ray's points, in AssemblyScript, compiled to WebAssembly. An
// array is given as its address in the workspace; see ../workspace.ts.
export { layGeodesic } from "./geodesic";
export { gatherBlocks, measure, sortByHeight, toMetres } from "./nodes";
export { clear, endOfChunk, readRun } from "./profile";
