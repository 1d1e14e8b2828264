import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

// A room may import only from the rooms before it. See docs/architecture.md.
const SERVER_ROOMS = ["propagation", "radio", "study", "analysis", "export", "jobs", "http", "cli"];
const PURE_ROOMS = ["propagation", "radio"];

const forbid = (files, patterns) => ({
  files,
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
});

const serverRoomRules = SERVER_ROOMS.map((room, index) =>
  forbid(
    [`server/${room}/**`],
    [
      {
        regex: `^(\\.\\./)+(${[...SERVER_ROOMS.slice(index + 1), "client"].join("|")})/`,
        message: `${room}/ may import only from the rooms before it.`,
      },
      ...(PURE_ROOMS.includes(room) ? [{ regex: "^node:", message: `${room}/ is pure: no files or network.` }] : []),
    ],
  ),
);

export default defineConfig(
  { ignores: ["dist", "radarzone-data"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["server/**", "terrain/**", "client/**", "build"].map((folder) => `${folder}/*.{ts,tsx}`),
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  {
    // In AssemblyScript a cast between number types is a real conversion.
    files: ["server/propagation/p452/kernel/**/*.ts"],
    rules: { "@typescript-eslint/no-unnecessary-type-assertion": "off" },
  },
  forbid(["terrain/**"], [{ regex: "^(\\.\\./)+(server|client)/", message: "terrain/ knows nothing of radio." }]),
  serverRoomRules,
  forbid(
    ["client/**"],
    [
      {
        regex: "^(\\.\\./)+(terrain/|server/(?!study/))",
        allowTypeImports: true,
        message: "The client takes only types and the schema from the server.",
      },
    ],
  ),
);
