import path from "node:path";

const BARE_EARTH = /(?<![a-z])(DTM|DGM|MNT|FABDEM|3DEP)(?![a-z])/i;
// The usual abbreviations, then the archives' names for Copernicus, SRTM, NASADEM, ASTER, ALOS and TanDEM-X.
const SURFACE =
  /(?<![a-z])((DSM|DOM|MNS)(?![a-z])|Copernicus|COP[39]0|GLO-?[39]0|SRTM|NASADEM|[13]arc_v\d|ASTGTM|AW3D|ALPSMLC|TDM1)/i;

/** Whether a DEM's name says that trees and roofs are in its heights; undefined if it says nothing. */
export function surfaceModelByName(name: string): boolean | undefined {
  const own = path.basename(name);
  // A folder's name can mark a surface model, but only the file's own name can mark bare earth.
  if (BARE_EARTH.test(own) && !/DSM/i.test(own)) return false;
  return SURFACE.test(own) || SURFACE.test(path.basename(path.dirname(name))) || undefined;
}
