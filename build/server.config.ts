import { chmodSync, readFileSync } from "node:fs";
import { defineConfig } from "vite";

// What threads and users load, by the path that each has in dist/.
const ENTRIES = ["cli/main", "index", "jobs/sector-worker", "jobs/engine/worker", "jobs/queue/compute-thread"];

// Every study needs these, and Node is slow to find and load their many files.
const BUNDLED = ["commander", "csv-stringify", "geographiclib-geodesic", "geotiff", "jsonc-parser", "lru-cache", "zod"];

// Node takes milliseconds to find and link each file. So all that a sector needs is one file, and the rest of what a zone
// needs is another.
const PARTS = {
  rays: ["analysis/raster/runner", "analysis/contours/contour"],
  zones: ["cli/open-study", "analysis/zones/zones", "export/zone-files", "export/write-folder"],
};

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8")) as { dependencies: object };

export default defineConfig({
  publicDir: false,
  plugins: [{ name: "executable-command", writeBundle: () => chmodSync("dist/server/cli/main.js", 0o755) }],
  ssr: { noExternal: true, external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)) },
  build: {
    ssr: true,
    target: "node20.19",
    outDir: "dist/server",
    emptyOutDir: true,
    license: { fileName: "licences.md" },
    rolldownOptions: {
      input: Object.fromEntries(ENTRIES.map((name) => [name, `server/${name}.ts`])),
      // V8 folds a top-level `const` into hot loops, but not the `var` that the bundler would make of it.
      output: {
        chunkFileNames: "parts/[name]-[hash].js",
        topLevelVar: false,
        comments: false,
        codeSplitting: {
          groups: Object.entries(PARTS).map(([name, roots], index) => ({
            name,
            priority: 10 - index,
            test: (id) => roots.some((root) => id.endsWith(`/server/${root}.ts`)),
          })),
        },
      },
    },
  },
});
