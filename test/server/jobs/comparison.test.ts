import { expect, test } from "vitest";
import { comparisonOf } from "../../../server/jobs/engine/kept/comparison.js";

const KEPT = {
  product: { version: "0.1.0" },
  radars: [{ name: "North", marginDb: 1.5, reason: "It passes.", verdict: "pass", remedies: { sites: ["A"] } }],
  applications: [{ name: "A", allowedPowerDbm: 7.7, freeRangesGhz: [[15.4, 15.7]], decision: "grant" }],
  warnings: ["One"],
};
const differences = (radar, application = {}, others = {}) =>
  comparisonOf("id", KEPT, {
    ...KEPT,
    radars: [{ ...KEPT.radars[0], ...radar }],
    applications: [{ ...KEPT.applications[0], ...application }],
    ...others,
  }).differences.map(({ field, was, now }) => `${field}: ${was} to ${now}`);

test("new wording, a new field, a new release and a last digit are no difference", () => {
  const others = { product: { version: "9.0.0" }, warnings: [] };
  expect(differences({ marginDb: 1.51, reason: "Fine.", added: 1 }, {}, others)).toEqual([]);
});

test("decisions are told first, then their terms, then other figures", () => {
  expect(
    differences(
      { marginDb: 1.52, remedies: undefined },
      { allowedPowerDbm: null, freeRangesGhz: [], decision: "refuse" },
    ),
  ).toEqual([
    "applications[0].decision: grant to refuse",
    "applications[0].allowedPowerDbm: 7.7 to null",
    "applications[0].freeRangesGhz: a list of 1 to a list of 0",
    "radars[0].marginDb: 1.5 to 1.52",
    "radars[0].remedies: present to null",
  ]);
});
