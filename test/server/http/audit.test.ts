import { expect, test } from "vitest";
import { SCHEMAS } from "../../../server/http/schemas.js";
import { runCommand, sharedServer, smallStudy } from "./client.js";

const server = sharedServer();

test("the audit's route and its job give what the command gives, and the result's files state it", async () => {
  const file = server.put("small.json", smallStudy());
  const expected = JSON.parse((await runCommand(["audit", file, "--places", "250", "--seed", "3", "--json"])).stdout);
  const { id, ...report } = SCHEMAS.Audit.parse((await server.post("/api/audit?places=250&seed=3", smallStudy())).json);
  expect(report).toEqual(expected);
  const summary = SCHEMAS.Summary.parse((await server.get(`/api/results/${id}/summary.json`)).json);
  expect(summary.audit).toMatchObject({ places: 250, seed: 3, heldPercent: report.heldPercent });
  expect((await server.get(`/api/results/${id}/report.html`)).bytes.toString()).toContain("Of 250 places");

  const accepted = await server.post("/api/jobs/audit?places=250&seed=3", smallStudy());
  expect(accepted.status).toBe(202);
  const events = SCHEMAS.Job.array().parse(await server.events(accepted.json.id));
  expect(events.at(-1)).toMatchObject({ state: "done", summary: expected });
});

test.each([
  ["places=99", "places"],
  ["places=1000001", "places"],
  ["places=many", "places"],
  ["seed=-1", "seed"],
])("?%s is refused before a job is made", async (query, field) => {
  for (const route of ["/api/audit", "/api/jobs/audit"])
    expect(await server.post(`${route}?${query}`, smallStudy())).toMatchObject({ status: 400, error: { field } });
});

test("the OpenAPI document describes caveats, completeness and the audit", async () => {
  const { schemas } = (await server.get("/api/openapi.json")).json.components;
  for (const name of ["Summary", "Audit", "Paths", "Review", "Check", "Sites"])
    expect(schemas[name].required, name).toContain("caveats");
  expect(schemas.Summary.required).toContain("complete");
  expect(schemas.AuditReport.required).toContain("heldPercent");
});
