// The loops over all of a ray's samples and all of a raster's cells, in AssemblyScript, compiled to WebAssembly. An
// array is given as its address in the workspace; see terrain/workspace.ts.
export { combineWords, countBits, growWords, markOver } from "./cell-mask";
export { fill, rescale } from "./cells";
export { add, combine, findSpans, spread } from "./coupling";
export { among, paint, place } from "./patch";
export { findLeastHidden } from "./sample-points";
