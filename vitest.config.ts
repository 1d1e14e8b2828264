import { defineConfig } from "vitest/config";

/** `npm test` leaves these out: installs, the browser, GDAL, queues, long property runs and whole zones on real hills. */
const SLOW = [
  "test/**/*.{gdal,slow}.test.ts",
  "test/packaging/*.test.ts",
  "test/browser/*.test.ts",
  "test/server/export/{kml,report-*}.test.ts",
  "test/server/http/{audit,jobs}.test.ts",
  "test/server/cli/{audit,commands,review}.test.ts",
  "test/terrain/encodings.test.ts",
  "test/server/study/sites/{changed-columns,long-lists}.test.ts",
  "test/server/jobs/{failures,refusals,same-results}.test.ts",
  "test/server/analysis/{coverage,moving,worst-position,zones,zones-running,zones-together}.test.ts",
  "test/server/analysis/review/{headroom,remedies}.test.ts",
  "test/server/propagation/air-sweep.test.ts",
  "test/server/radio/{scan-gain,steered-gain}.test.ts",
  "test/reference/{hard-zones,random-scenes,terrain,zones}.test.ts",
];

export default defineConfig({
  test: {
    projects: [
      // The quick tests' files share a process, and so its loaded modules and compiled code.
      { extends: true, test: { name: "quick", include: ["test/**/*.test.ts"], exclude: SLOW, isolate: false } },
      { extends: true, test: { name: "slow", include: SLOW } },
    ],
    globalSetup: ["test/support/cache-folder.ts"],
    // Node loads the source itself. Through Vite each imported name is a getter, which slows the inner loops.
    execArgv: ["--import", "tsx"],
    server: { deps: { external: [/^(?!.*\/test\/).*\/(server|terrain)\/.*\.ts$/] } },
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: "100%",
    // Generous, because no test is about time: speed belongs to the benchmark.
    testTimeout: 1_500_000,
    hookTimeout: 300_000,
  },
});
