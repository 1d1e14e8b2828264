import { defineConfig } from "vite";

export default defineConfig({
  root: "client",
  base: "./",
  build: {
    outDir: "../dist/client",
    emptyOutDir: true,
    // The server's content security policy admits no inlined scripts or fonts.
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 1500,
    reportCompressedSize: false,
    license: { fileName: "licences.md" },
  },
  worker: { format: "es" },
  server: { proxy: { "/api": "http://127.0.0.1:8730" } },
});
