import { readFileSync } from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../../terrain/package-root.js";

export interface Product {
  name: string;
  version: string;
}

const { name, version } = JSON.parse(readFileSync(path.join(PACKAGE_ROOT, "package.json"), "utf8")) as Product;

export const PRODUCT: Product = { name, version };
