import { expect, onTestFinished, test } from "vitest";
import { threadRunner } from "../../../server/jobs/thread-runner.js";
import { LONG, midJob, rasterDigest, SMALL, terrainFolder } from "./fleet.js";

test("a cancelled run ends with its own reason, and the pool still gives the same bits as one thread", async () => {
  const [folder, runner, stopping] = [terrainFolder(), threadRunner(2), new AbortController()];
  onTestFinished(() => runner.close());
  const options = { ...midJob(() => stopping.abort(new Error("Enough"))), signal: stopping.signal };
  await expect(rasterDigest(LONG, folder, runner, options)).rejects.toThrow("Enough");
  const { signal } = new AbortController();
  expect(await rasterDigest(SMALL, folder, runner, { signal })).toBe(await rasterDigest(SMALL, folder));
});
