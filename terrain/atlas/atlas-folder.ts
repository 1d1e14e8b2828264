import path from "node:path";
import { PACKAGE_ROOT } from "../package-root.js";

/** Where build/atlas.ts writes the towns and the countries. */
export const ATLAS_FOLDER: string = path.join(PACKAGE_ROOT, "dist/atlas");
