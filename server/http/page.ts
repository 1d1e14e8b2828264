import path from "node:path";
import express, { type Router } from "express";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { refusal } from "../jobs/engine/refusal.js";
import { pagePolicy } from "./headers.js";

const PAGE_FOLDER = path.join(PACKAGE_ROOT, "dist/client");

/** The built page. The names under assets/ carry their content's hash. */
export function pageFiles(mapStyleUrl: string): Router {
  const policy = pagePolicy(mapStyleUrl);
  const files = express.static(PAGE_FOLDER, {
    cacheControl: false,
    redirect: false,
    setHeaders: (response, file) => {
      const hashed = path.dirname(file) === path.join(PAGE_FOLDER, "assets");
      response.setHeader("Cache-Control", hashed ? "public, max-age=31536000, immutable" : "no-cache");
      response.setHeader("Content-Security-Policy", policy);
    },
  });
  return express
    .Router()
    .use(files)
    .get("/", () => {
      throw refusal("unavailable", "The page has not been built; run `npm run build`");
    });
}
