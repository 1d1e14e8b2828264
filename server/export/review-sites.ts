import type { Feature, FeatureCollection, Point } from "geojson";
import { rounded } from "../../terrain/numbers.js";
import type { RadarReview, ReviewJson, SiteResult } from "../analysis/review/review-types.js";
import { gravest } from "../analysis/review/verdicts.js";
import { csvOf } from "./csv.js";

type Cell = string | number | boolean | undefined;

const hundredths = (value: number | undefined): number | undefined => value && rounded(value, 2);

/** Each as [its heading in CSV, its property in GeoJSON, its value]. */
const FIELDS: [string, string, (site: SiteResult, radar: RadarReview) => Cell][] = [
  ["status", "status", ({ status }) => status],
  ["radar", "radar", (_, { name }) => name],
  ["verdict", "verdict", ({ verdict }) => verdict],
  ["i_over_n_db", "iOverNDb", ({ iOverNDb }) => hundredths(iOverNDb)],
  ["margin_db", "marginDb", ({ marginDb }) => hundredths(marginDb)],
  ["max_power_dbm", "maxPowerDbm", ({ maxPowerDbm }) => maxPowerDbm],
  ["share_percent", "sharePercent", ({ sharePercent }) => hundredths(sharePercent)],
  ["radar_verdict", "radarVerdict", (_, { verdict }) => verdict],
  ["to_remove", "toRemove", ({ name }, radar) => removedFor(radar).has(name)],
  ["frequency_ghz", "frequencyGhz", ({ frequencyGhz }) => frequencyGhz],
  ["bandwidth_mhz", "bandwidthMhz", ({ bandwidthMhz }) => bandwidthMhz],
  ["power_dbm", "powerDbm", ({ budget }) => hundredths(budget.powerDbm)],
  ["distance_km", "distanceKm", ({ budget }) => rounded(budget.distanceKm, 3)],
  ["azimuth_from_radar_deg", "azimuthFromRadarDeg", ({ budget }) => hundredths(budget.azimuthDeg)],
  ["line_of_sight", "lineOfSight", ({ budget }) => budget.lineOfSight],
  ["loss_db", "lossDb", ({ budget }) => hundredths(budget.lossDb)],
  ["tx_gain_dbi", "txGainDbi", ({ budget }) => hundredths(budget.txGainDbi)],
  ["rx_gain_dbi", "rxGainDbi", ({ budget }) => hundredths(budget.rxGainDbi)],
  ["fdr_db", "fdrDb", ({ budget }) => hundredths(budget.fdrDb)],
  ["interference_dbm", "interferenceDbm", ({ budget }) => hundredths(budget.interferenceDbm)],
  ["noise_dbm", "noiseDbm", ({ budget }) => hundredths(budget.noiseDbm)],
  ["mean_i_over_n_db", "meanIOverNDb", ({ budget }) => hundredths(budget.meanIOverNDb)],
  ["duty_cycle", "dutyCycle", ({ budget }) => Number(budget.dutyCycle.toPrecision(6))],
  ["overloaded", "overloaded", ({ overload }) => overload?.overloaded],
  ["reason", "reason", ({ reason }) => reason],
];

const removals = new WeakMap<RadarReview, Set<string>>();

function removedFor(radar: RadarReview): Set<string> {
  if (!removals.has(radar)) removals.set(radar, new Set(radar.remedies?.removal.sites));
  return removals.get(radar)!;
}

/** A row for each site and radar. */
export function sitesCsvOf({ radars }: ReviewJson): string {
  return csvOf(
    ["name", "longitude", "latitude", ...FIELDS.map(([heading]) => heading)],
    radars.flatMap((radar) =>
      radar.sites.map((site) => [site.name, ...site.position, ...FIELDS.map(([, , value]) => value(site, radar))]),
    ),
  );
}

/** A point for each site, with its figures at the radar where its result is worst; then a point for each radar. */
export function sitesGeoJsonOf({ radars }: ReviewJson): FeatureCollection<Point> {
  const worst = new Map<string, [SiteResult, RadarReview]>();
  for (const radar of radars) {
    for (const site of radar.sites) {
      const other = worst.get(site.name)?.[0] ?? site;
      const graver =
        site.verdict === other.verdict
          ? site.marginDb <= other.marginDb
          : gravest([site.verdict, other.verdict]) === site.verdict;
      if (graver) worst.set(site.name, [site, radar]);
    }
  }
  const point = (position: readonly number[], properties: Record<string, Cell>): Feature<Point> => ({
    type: "Feature",
    geometry: { type: "Point", coordinates: [...position] },
    properties,
  });
  const sites = [...worst.values()].map(([site, radar]) => {
    const properties: Record<string, Cell> = { kind: "site", name: site.name };
    for (const [, key, value] of FIELDS) properties[key] = value(site, radar);
    properties.toRemove = radars.some((each) => removedFor(each).has(site.name));
    return point(site.position, properties);
  });
  const radarPoints = radars.map(({ name, verdict, aggregateIOverNDb, worst: { position } }) =>
    point(position, { kind: "radar", name, verdict, aggregateIOverNDb: hundredths(aggregateIOverNDb) }),
  );
  return { type: "FeatureCollection", features: [...sites, ...radarPoints] };
}
