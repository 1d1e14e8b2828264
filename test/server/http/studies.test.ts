import { existsSync, readdirSync, readFileSync, utimesSync, watch } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { SCHEMAS } from "../../../server/http/schemas.js";
import { scratchFolder } from "../../support/scratch.js";
import { eventually, ownServer, sharedServer } from "./client.js";

const server = sharedServer();

const create = async (study) => (await server.post("/api/studies", study)).json;
const change = (method, id, etag, study?) =>
  server.call(method, `/api/studies/${id}`, study, etag && { "If-Match": etag });

test("a study is stored as it was given, faults and all", async () => {
  const text = '{ "name": "Half done",\n\t"radars": [{ "system": 9 }] }';
  const created = await server.post("/api/studies", text);
  expect([created.status, SCHEMAS.SavedStudy.parse(created.json).id]).toEqual([201, "half-done"]);
  const read = await server.get(created.headers.get("location"));
  expect([read.bytes.toString(), read.headers.get("etag")]).toEqual([text, created.json.etag]);
  expect(readFileSync(path.join(server.dataDir, "half-done.study.json"), "utf8")).toBe(text);
  expect((await server.get("/api/studies")).json).toContainEqual(created.json);
});

test("studies of one name, created at once, never overwrite each other", async () => {
  const saved = await Promise.all([0, 1, 2, 3].map((criterionDb) => create({ name: "Twin", criterionDb })));
  expect(saved.map(({ id }) => id).sort()).toEqual(["twin", "twin-2", "twin-3", "twin-4"]);
  for (const [index, { id }] of saved.entries())
    expect((await server.get(`/api/studies/${id}`)).json.criterionDb).toBe(index);
});

test.each([
  ["../../Up", "up"],
  ["雷达 Nº 5", "雷达-no-5"],
  ["CON", "con-study"],
  ["???", "study"],
  [7, "untitled-study"],
  ["雷".repeat(300), "雷".repeat(50)],
])("the name %j makes an id that any disk can hold", async (name, id) => {
  expect((await create({ name })).id).toBe(id);
  expect((await server.get(`/api/studies/${id}`)).json).toEqual({ name });
});

test("of people who change one version at once, one succeeds and the others are told", async () => {
  const { id, etag } = await create({ name: "Shared" });
  const answers = await Promise.all(["A", "B", "C"].map((name) => change("PUT", id, etag, { name })));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
  const winner = answers.find(({ status }) => status === 200).json;
  expect((await server.get(`/api/studies/${id}`)).json).toEqual({ name: winner.name });
  expect((await change("DELETE", id, etag)).status).toBe(412);
  expect((await change("DELETE", id, winner.etag)).status).toBe(204);
  expect((await change("PUT", id, winner.etag, {})).status).toBe(404);
});

test("a change with no ETag, or with no study, leaves the saved one as it was", async () => {
  const { id, etag } = await create({ name: "Kept" });
  expect((await change("PUT", id, undefined, {})).status).toBe(428);
  expect((await change("DELETE", id, undefined)).status).toBe(428);
  for (const body of ['{"name": "Ke', "[]", ""]) expect((await change("PUT", id, etag, body)).status).toBe(400);
  expect((await server.get(`/api/studies/${id}`)).json).toEqual({ name: "Kept" });
  expect(readdirSync(server.dataDir).filter((name) => name.startsWith("."))).toEqual([]);
});

test("an edit by hand counts as a change, and a file broken by hand is still listed", async () => {
  const { id, etag } = await create({ name: "By hand" });
  await server.get("/api/studies");
  server.put(`${id}.study.json`, { name: "By foot" });
  server.put("broken.study.json", "{");
  server.put("route.json", {});
  expect((await change("PUT", id, etag, {})).status).toBe(412);
  const names = Object.fromEntries((await server.get("/api/studies")).json.map(({ id, name }) => [id, name]));
  expect([names[id], names.broken, names.route]).toEqual(["By foot", "broken", undefined]);
});

test("a server killed while it saves leaves every study whole, and its leftovers are swept later", async () => {
  const dataDir = scratchFolder();
  const version = (letter) => JSON.stringify({ name: "Big", notes: letter.repeat(6e6) });
  const doomed = await ownServer({ dataDir });
  const ids = ["one", "two", "three"];
  for (const id of ids) doomed.put(`${id}.study.json`, version("a"));

  // The kill comes with the first bytes that reach the disk, under whatever name.
  const watcher = watch(dataDir, (event) => event === "change" && doomed.stop("SIGKILL"));
  const saves = ids.map(async (id) => {
    for (;;) await doomed.call("PUT", `/api/studies/${id}`, version("b"), { "If-Match": "*" });
  });
  await Promise.allSettled(saves);
  watcher.close();
  expect(await doomed.stop("SIGKILL")).toBeNull();
  for (const id of ids) {
    const text = readFileSync(path.join(dataDir, `${id}.study.json`), "utf8");
    expect(text === version("a") || text === version("b")).toBe(true);
  }

  const leftover = doomed.put(`.radarzone-${crypto.randomUUID()}.part`, "{");
  utimesSync(leftover, new Date(0), new Date(0));
  const next = await ownServer({ dataDir });
  const listed = (await next.get("/api/studies")).json;
  expect(listed.map(({ id, name }) => `${id} ${name}`).sort()).toEqual(["one Big", "three Big", "two Big"]);
  await eventually(() => existsSync(leftover)).toBe(false);
});

test("a study keeps its earlier versions, and its deleting can be undone until it is removed for good", async () => {
  const any = { "if-match": "*" };
  const first = (await server.post("/api/studies", { name: "History", step: 1 })).json;
  for (const step of [2, 2, 3]) await server.call("PUT", "/api/studies/history", { name: "History", step }, any);
  const versions = async () => (await server.get("/api/studies/history/versions")).json;
  expect(await versions()).toMatchObject([{ version: 2 }, { version: 1, etag: first.etag, modified: first.modified }]);
  expect((await server.get("/api/studies/history/versions/2")).json.step).toBe(2);
  expect((await server.get("/api/studies/history/versions/3")).status).toBe(404);
  expect((await server.call("DELETE", "/api/deleted-studies/history")).status).toBe(404);

  await server.call("DELETE", "/api/studies/history", undefined, any);
  expect((await server.get("/api/deleted-studies")).json).toContainEqual(expect.objectContaining({ id: "history" }));
  expect((await server.post("/api/studies", { name: "History" })).json.id).toBe("history-2");
  expect((await server.post("/api/deleted-studies/history/restore", "")).status).toBe(200);
  expect((await server.get("/api/studies/history")).json.step).toBe(3);
  expect((await server.post("/api/deleted-studies/history/restore", "")).status).toBe(404);

  await server.call("DELETE", "/api/studies/history", undefined, any);
  expect(await versions()).toHaveLength(3);
  expect((await server.call("DELETE", "/api/deleted-studies/history")).status).toBe(204);
  expect((await versions()).error.code).toBe("not-found");
});
