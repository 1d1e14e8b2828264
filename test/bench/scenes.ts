// Random scenes on real hills, each audited deeply. It reports the worst. SCENES=7,41-60 runs some of them only.
import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { randomScene, sceneFiles } from "../support/random-scenes.js";

const COMMAND = path.resolve(import.meta.dirname, "../../dist/server/cli/main.js");
const PLACES = { fixed: 4000, moving: 1000 };

/** How much too large the zone would be without the cells at its edge. */
const innerExcessPercent = ({ excessPercent, edgeCellsPercent }) =>
  (100 + excessPercent) * (1 - edgeCellsPercent / 100) - 100;

function audit(file: string, places: number, seed: number) {
  const args = [COMMAND, "audit", file, "--json", "--threads", "1", "--places", `${places}`, "--seed", `${seed}`];
  return new Promise((resolve, reject) =>
    // One that falls short exits with 3, and still has its figures.
    execFile("node", args, (error, stdout) => (stdout ? resolve(JSON.parse(stdout)) : reject(error))),
  );
}

export async function benchScenes(sriLanka: string, folder: string) {
  const seeds = (process.env.SCENES ?? "1-200").split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
  const files = await sceneFiles(sriLanka, folder);
  const results = [];
  const lane = async () => {
    for (let seed; (seed = seeds.shift()) !== undefined;) {
      const [study, file, began] = [
        randomScene(seed, files),
        path.join(folder, `scene-${seed}.json`),
        performance.now(),
      ];
      writeFileSync(file, JSON.stringify(study));
      const [{ system, position, route }] = study.radars;
      const found = await audit(file, PLACES[position ? "fixed" : "moving"], seed);
      const { heldPercent, worstMissDb, excessPercent, edgeCellsPercent, zone } = found;
      results.push({ seed, ...found });
      console.log(
        `Scene ${seed}, System ${system}${position ? "" : route ? " on a route" : " in an area"}: ${zone.areaKm2} km²${zone.complete ? "" : ", not complete"}, ` +
          `holds ${heldPercent} %, worst miss ${worstMissDb} dB, excess ${excessPercent} %, edge cells ${edgeCellsPercent} %, ${Math.round((performance.now() - began) / 1000)} s`,
      );
    }
  };
  await Promise.all(Array.from({ length: Number(process.env.LANES ?? availableParallelism()) }, lane));

  const worst = (label, of, sign = 1) => {
    const one = results.reduce((a, b) => (sign * of(b) > sign * of(a) ? b : a));
    console.log(`${label}: ${of(one).toFixed(2)}, in scene ${one.seed}`);
  };
  const count = (label, holds) => console.log(`${label}: ${results.filter(holds).length} of ${results.length}`);
  worst("Least share held, %", ({ heldPercent }) => heldPercent, -1);
  worst("Worst miss, dB", ({ worstMissDb }) => worstMissDb);
  worst("Greatest excess, %", ({ excessPercent }) => excessPercent ?? 0);
  worst("Greatest excess without the cells at the edge, %", innerExcessPercent);
  count("Holding under 99.5 %", ({ heldPercent }) => heldPercent < 99.5);
  count("Holding 99.9 % or more", ({ heldPercent }) => heldPercent >= 99.9);
  count("Over 30 % too large", ({ excessPercent }) => excessPercent > 30);
  count("With a zone in which no place was found over the limit", ({ excessPercent }) => excessPercent === null);
  count("Not complete", ({ zone }) => !zone.complete);
}
