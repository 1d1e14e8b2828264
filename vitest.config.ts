import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Generous, because no test is about time: speed belongs to the benchmark.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
