import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { PACKAGE_ROOT } from "../../terrain/package-root.js";
import { outsideTool } from "../support/outside.js";
import { freePort, startProcess } from "../support/redis.js";
import { scratchFolder } from "../support/scratch.js";
import { buildImage } from "./dockerfile.js";
import { attempt, BUILDING, readJson, useServer, userEnvironment } from "./support.js";

const SECRETS = { RADARZONE_TOKEN: "token1", RADARZONE_REDIS_PASSWORD: "password1" };

/** The compose file's services, with its variables filled in as Compose does it. */
function services(variables) {
  const fill = (_, name, kind, text = "") => {
    if (kind === "?" && !variables[name]) throw new Error(`${name}: ${text}`);
    return variables[name] ?? text;
  };
  const filled = (_, value) =>
    typeof value === "string" ? value.replace(/\$\{(\w+)(?::([?-])(.*?))?}/g, fill) : value;
  return parse(readFileSync(path.join(PACKAGE_ROOT, "docker/compose.yaml"), "utf8"), filled, { merge: true }).services;
}

test("the compose file needs its secrets, and publishes only the server, on loopback", () => {
  for (const name of Object.keys(SECRETS)) expect(() => services({ ...SECRETS, [name]: "" })).toThrow(name);
  expect(Object.values(services(SECRETS)).flatMap(({ ports = [] }) => ports)).toEqual(["127.0.0.1:8730:8730"]);
});

test(
  "the Dockerfile's steps make a server and a worker that draw a zone, set as the compose file sets them",
  BUILDING,
  async (context) => {
    const redisProgram = outsideTool(context, "redis-server");
    const scratch = scratchFolder();
    const image = await buildImage(scratch);
    const cwd = image.locate(".");
    expect(image.user).toBe("node");
    expect(existsSync(image.locate("/app/node_modules/typescript"))).toBe(false);
    const bare = await attempt([...image.entrypoint, ...image.cmd], cwd, userEnvironment(image.env));
    expect(bare).toMatchObject({ status: 2, stderr: expect.stringContaining("needs a token") });

    // In place of the containers' network, each has a free port on loopback.
    const { redis, server, worker } = services({ ...SECRETS, RADARZONE_THREADS: "1" });
    const redisPort = String(await freePort());
    const redisCommand = [redisProgram, ...redis.command.slice(1), "--bind", "127.0.0.1", "--port", redisPort];
    await startProcess(context, redisCommand, /Ready to accept connections/, { cwd: scratch });
    const port = String(await freePort());
    const environmentOf = ({ environment }) => {
      const address = new URL(environment.RADARZONE_REDIS);
      expect(address.host).toBe("redis:6379");
      address.host = `127.0.0.1:${redisPort}`;
      const local = { RADARZONE_REDIS: address.href, RADARZONE_HOST: "127.0.0.1", RADARZONE_PORT: port };
      return userEnvironment({ ...image.env, ...environment, ...local });
    };
    const start = (service, ready: RegExp) => {
      const mounts = service.volumes.map((volume) => image.locate(volume.split(":")[1]));
      expect(mounts.filter(existsSync)).toEqual([image.env.RADARZONE_DATA, image.env.RADARZONE_CACHE_DIR]);
      return startProcess(context, [...image.entrypoint, ...service.command], ready, {
        cwd,
        env: environmentOf(service),
      });
    };
    const health = async () => (await attempt(image.healthcheck, cwd, environmentOf(server))).status;
    const [working, serving] = await Promise.all([start(worker, /taking sectors/), start(server, /is serving/)]);

    const url = `http://127.0.0.1:${port}`;
    expect(await health()).toBe(0);
    expect((await fetch(`${url}/api/studies`)).status).toBe(401);
    const study = { ...readJson(image.locate("/app/examples/land.json")), area: { radiusKm: 10, cellM: 100 } };
    await useServer(url, study, { authorization: `Bearer ${SECRETS.RADARZONE_TOKEN}` });

    expect([await serving.stop(), await working.stop()]).toEqual([0, 0]);
    expect(working.log()).toMatch(/"sectors":[1-9]/);
    expect(await health()).toBe(1);
  },
);
