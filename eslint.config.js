import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

// A room may import only from the rooms before it. See docs/architecture.md.
const SERVER_ROOMS = ["propagation", "radio", "study", "analysis", "export", "jobs", "library", "http", "cli"];
const PURE_ROOMS = ["propagation", "radio"];

// The same holds for the floors of analysis/. Those in one list may not import each other.
const ANALYSIS_FLOORS = [
  ["scene"],
  ["motion"],
  ["path"],
  ["aggregate"],
  ["sites"],
  ["raster"],
  ["contours"],
  ["boundary"],
  ["zones", "review", "simulation"],
];

// What the page may load from server/study/ at its start. A schema would try `eval`, which its security policy forbids.
const LIGHT_MODULES = [
  "colour-scales",
  "picture-values",
  "presets",
  "separation-rows",
  "downloaded",
  "field-labels",
  "figures",
  "sites/case-details",
  "sites/grant",
  "sites/layouts/meanings",
  "sites/stand-ins",
];

const forbid = (files, patterns) => ({
  files,
  rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
});

const noImportFrom = (folders, importer) => ({
  regex: `^(\\.\\./)+(${folders.join("|")})/`,
  message: `${importer}/ may import only from the folders before it in docs/architecture.md.`,
});

const roomPatterns = (room) => [
  noImportFrom([...SERVER_ROOMS.slice(SERVER_ROOMS.indexOf(room) + 1), "client"], room),
  ...(PURE_ROOMS.includes(room) ? [{ regex: "^node:", message: `${room}/ is pure: no files or network.` }] : []),
];

const serverRoomRules = SERVER_ROOMS.map((room) => forbid([`server/${room}/**`], roomPatterns(room)));

const analysisFloorRules = ANALYSIS_FLOORS.flatMap((floors, index) =>
  floors.map((floor) => {
    const others = ANALYSIS_FLOORS.slice(index)
      .flat()
      .filter((other) => other !== floor);
    return forbid([`server/analysis/${floor}/**`], [...roomPatterns("analysis"), noImportFrom(others, floor)]);
  }),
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
    files: ["**/kernel/**/*.ts"],
    rules: { "@typescript-eslint/no-unnecessary-type-assertion": "off" },
  },
  forbid(["terrain/**"], [{ regex: "^(\\.\\./)+(server|client)/", message: "terrain/ knows nothing of radio." }]),
  serverRoomRules,
  analysisFloorRules,
  forbid(
    ["client/**"],
    [
      {
        regex: `^(\\.\\./)+(terrain/|server/(?!study/(${LIGHT_MODULES.join("|")})\\.js))`,
        allowTypeImports: true,
        message: "The client takes only types and a few light modules from the server. Load others on demand.",
      },
    ],
  ),
);
