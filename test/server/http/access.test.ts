import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../support/scratch.js";
import { demAround } from "../../support/studies.js";
import { ownServer, runCommand, sharedServer, smallStudy } from "./client.js";

const server = sharedServer({ args: ["--map-style", "https://maps.example/styles/plain.json"] });

describe("on loopback", () => {
  test("the data folder is not made until it is needed", async () => {
    expect((await server.get("/api/studies")).json).toEqual([]);
    expect((await server.get("/api/terrain")).json).toEqual([]);
    expect(existsSync(server.dataDir)).toBe(false);
  });

  test.each([
    ["localhost:1234", 200],
    ["[::1]:8730", 200],
    ["127.0.0.1", 200],
    ["other.example", 403],
    ["127.0.0.1.other.example:8730", 403],
    ["localhost.other.example", 403],
  ])("the Host %s gets %i", async (host, status) => {
    expect(await server.statusWith({ host })).toBe(status);
  });

  test("only the server's own Origin is answered", async () => {
    expect(await server.statusWith({ origin: server.url })).toBe(200);
    for (const origin of ["https://other.example", "null", server.mirrorUrl])
      expect((await server.post("/api/studies", smallStudy(), { origin })).status).toBe(403);
    expect((await server.get("/api/studies")).json).toEqual([]);
  });

  test("the page may reach the street map's origin and start workers, and nothing else outside", async () => {
    const { status, headers } = await server.get("/");
    expect(status).toBe(200);
    const policy = headers.get("content-security-policy");
    expect(policy).toContain("worker-src 'self' blob:");
    expect(policy).toMatch(/connect-src [^;]*https:\/\/maps\.example(;|$)/);
    expect(new Set(policy.match(/https?:[^ ;]*|\*|unsafe-eval/g))).toEqual(new Set(["https://maps.example"]));
  });
});

describe("the data folder", () => {
  const flat = (file) => demAround([-104.8, 37.5], 10, () => 100, { cellM: 500, file });

  test("confines every path of a study, through symbolic links too", async () => {
    const outside = flat(path.join(scratchFolder(), "outside.tif"));
    const sibling = flat(`${server.dataDir}-sibling/dem.tif`);
    mkdirSync(server.dataDir, { recursive: true });
    symlinkSync(outside, path.join(server.dataDir, "link.tif"));
    symlinkSync(path.dirname(outside), path.join(server.dataDir, "linked"));
    const names = [
      outside,
      path.relative(server.dataDir, sibling),
      "link.tif",
      "linked/outside.tif",
      "linked/absent.tif",
      `${server.mirrorUrl}/dem.tif`,
    ];
    for (const name of names) {
      const studies = {
        "terrain.sources[0]": smallStudy({ terrain: { sources: [{ path: name }] } }),
        "terrain.landCover.sources[0]": smallStudy({
          terrain: { sources: ["sample"], landCover: { sources: [name] } },
        }),
        "terrain.zones": smallStudy({ terrain: { sources: ["sample"], zones: name } }),
        "propagation.n0Map": smallStudy({ propagation: { n0Map: name } }),
        "radars[0].route": smallStudy({}, { position: undefined, route: name }),
        "radars[0].antenna.file": smallStudy({}, { antenna: { file: name } }),
      };
      const message = expect.stringContaining("within the data folder");
      for (const [field, study] of Object.entries(studies))
        expect(await server.post("/api/zones", study), `${field} ${name}`).toMatchObject({
          status: 400,
          error: { field, message },
        });
      const sources = encodeURIComponent(JSON.stringify([name]));
      for (const route of ["height?at=-104.8,37.5&", "relief/9/106/198.png?"])
        expect((await server.get(`/api/terrain/${route}sources=${sources}`)).error).toEqual({ message });
      expect((await server.post("/api/terrain/info", { sources: [name] })).error).toEqual({ message });
    }
    expect(server.mirrorRequests).toEqual([]);
  });

  test("confines the files found in a folder, and follows a link that stays inside", async () => {
    mkdirSync(path.join(server.dataDir, "tiles"), { recursive: true });
    symlinkSync(flat(path.join(server.dataDir, "real.tif")), path.join(server.dataDir, "tiles/inside.tif"));
    const study = smallStudy({ terrain: { sources: ["tiles"] } });
    expect((await server.post("/api/zones", study)).status).toBe(200);
    symlinkSync(flat(path.join(scratchFolder(), "outside.tif")), path.join(server.dataDir, "tiles/outside.tif"));
    expect((await server.post("/api/zones", study)).error.message).toContain("leads out of the data folder");
  });

  test("confines saved studies and uploads", async () => {
    const outside = scratchFolder();
    writeFileSync(path.join(outside, "other.json"), "{}");
    mkdirSync(server.dataDir, { recursive: true });
    symlinkSync(path.join(outside, "other.json"), path.join(server.dataDir, "other.study.json"));
    symlinkSync(outside, path.join(server.dataDir, "land-cover"));
    const dem = readFileSync(flat(path.join(scratchFolder(), "dem.tif")));
    for (const [method, route, body] of [
      ["GET", "/api/studies/other"],
      ["GET", "/api/studies/..%2Fother"],
      ["PUT", "/api/studies/other", { name: "mine" }],
      ["PUT", "/api/terrain/..%2F..%2Fdem.tif", dem],
      ["PUT", "/api/terrain/dem.tif?kind=land-cover", dem],
      ["DELETE", "/api/terrain/other.json?kind=land-cover"],
    ])
      expect((await server.call(method, route, body, { "If-Match": "*" })).status, route).toBe(400);
    expect((await server.get("/api/studies")).json).toEqual([]);
    expect(readdirSync(outside)).toEqual(["other.json"]);
  });

  test("is not named in a message", async () => {
    const { error } = await server.post("/api/zones", smallStudy({ propagation: { n0Map: "absent.txt" } }));
    expect(error.message).toContain("absent.txt");
    expect(error.message).not.toContain(server.dataDir);
  });
});

test("a shared server wants its token on every route but health, readiness, settings and the page", async () => {
  const shared = await ownServer({ args: ["--host", "0.0.0.0"], env: { RADARZONE_TOKEN: "open-sesame" } });
  const { paths } = (await shared.get("/api/openapi.json", { authorization: "Bearer open-sesame" })).json;
  const open = [];
  for (const [route, methods] of Object.entries(paths)) {
    for (const method of Object.keys(methods))
      if ((await shared.call(method.toUpperCase(), route.replace(/{\w+}/g, "1"))).status !== 401) open.push(route);
  }
  expect(open).toEqual(["/api/health", "/api/ready", "/api/settings"]);
  expect((await shared.get("/api/settings")).json.tokenRequired).toBe(true);
  expect((await shared.get("/")).status).toBe(200);
  expect((await shared.get("/api/systems", { authorization: "Bearer open-sesam" })).status).toBe(401);
  expect(await shared.statusWith({ host: "radar.example", authorization: "Bearer open-sesame" }, "/api/systems")).toBe(
    200,
  );
  expect(shared.log()).not.toContain("open-sesam");
});

describe("starting", () => {
  test.each([
    [["--host", "0.0.0.0", "--port", "0"], {}, /needs a token/],
    [["--host", "0.0.0.0", "--port", "0", "--token", ""], {}, /--token: is empty/],
    [["--port", "0"], { RADARZONE_WARM_UP: "no" }, /RADARZONE_WARM_UP: must be true or false/],
    [[], { PORT: "99999" }, /PORT: must be a whole number/],
    [["--port", "0"], { RADARZONE_LIMITS: '{"cell": 5}' }, /"cell" is not one of cells/],
  ])("with %j and %j is refused in one line", async (args, env, message) => {
    const { status, stdout, stderr } = await runCommand(["serve", ...args], env);
    expect([status, stdout, stderr.trim().split("\n")]).toEqual([2, "", [expect.stringMatching(message)]]);
  });

  test("on a port in use is refused", async () => {
    const { port } = new URL(server.url);
    const { status, stderr } = await runCommand(["serve"], { RADARZONE_PORT: port });
    expect([status, stderr]).toEqual([2, expect.stringContaining(`Port ${port} is in use`)]);
  });
});
