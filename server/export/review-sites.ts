import type { Feature, FeatureCollection, Point } from "geojson";
import { rounded } from "../../terrain/numbers.js";
import type { RadarReview, ReviewJson, SiteResult } from "../analysis/review/review-types.js";
import { gravest } from "../analysis/review/verdicts.js";
import type { Site } from "../study/sites/site.js";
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

/** What a site gave of its own, so that the files can be read again as site lists. */
const OWN_FIELDS: [string, string, (site: Site) => Cell][] = [
  ["system", "system", (site) => site.system],
  ["height_m", "heightM", (site) => site.heightM],
  ["altitude_m", "altitudeM", (site) => site.altitudeM],
  ["eirp_dbm", "eirpDbm", (site) => site.eirpDbm],
  ["pattern", "pattern", ({ antenna }) => antenna?.file ?? antenna?.pattern],
  ["gain_dbi", "gainDbi", (site) => site.antenna?.gainDbi],
  ["diameter_m", "diameterM", (site) => site.antenna?.diameterM],
  ["azimuth_beamwidth_deg", "azimuthBeamwidthDeg", (site) => site.antenna?.azimuthBeamwidthDeg],
  ["elevation_beamwidth_deg", "elevationBeamwidthDeg", (site) => site.antenna?.elevationBeamwidthDeg],
  ["azimuth_deg", "azimuthDeg", (site) => site.azimuthDeg],
  ["uptilt_deg", "uptiltDeg", (site) => site.elevationDeg],
  ["far_longitude", "farLongitude", (site) => site.farEnd?.position[0]],
  ["far_latitude", "farLatitude", (site) => site.farEnd?.position[1]],
  ["far_height_m", "farHeightM", (site) => site.farEnd?.heightM],
  ["polarisation", "polarisation", (site) => site.polarisation],
  ["feeder_loss_db", "feederLossDb", (site) => site.feederLossDb],
  ["polarisation_loss_db", "polarisationLossDb", (site) => site.polarisationLossDb],
  ["pulse_width_us", "pulseWidthUs", (site) => site.pulseWidthUs],
  ["pulse_rate_pps", "pulseRatePps", (site) => site.pulseRatePps],
  ["chirp_bandwidth_mhz", "chirpBandwidthMhz", (site) => site.chirpBandwidthMhz],
];

const byName = (sites: Site[]): Map<string, Site> => new Map(sites.map((site) => [site.name, site]));

const removals = new WeakMap<RadarReview, Set<string>>();

function removedFor(radar: RadarReview): Set<string> {
  if (!removals.has(radar)) removals.set(radar, new Set(radar.remedies?.removal.sites));
  return removals.get(radar)!;
}

/** A row for each site and radar. */
export function sitesCsvOf({ radars, sites }: ReviewJson): string {
  const given = byName(sites);
  return csvOf(
    ["name", "longitude", "latitude", ...[...FIELDS, ...OWN_FIELDS].map(([heading]) => heading)],
    radars.flatMap((radar) =>
      radar.sites.map((site) => [
        site.name,
        ...site.position,
        ...FIELDS.map(([, , value]) => value(site, radar)),
        ...OWN_FIELDS.map(([, , value]) => value(given.get(site.name)!)),
      ]),
    ),
  );
}

/** A point for each site, with its figures at the radar where its result is worst; then a point for each radar. */
export function sitesGeoJsonOf({ radars, sites: listed }: ReviewJson): FeatureCollection<Point> {
  const given = byName(listed);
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
    for (const [, key, value] of OWN_FIELDS) properties[key] = value(given.get(site.name)!);
    properties.toRemove = radars.some((each) => removedFor(each).has(site.name));
    return point(site.position, properties);
  });
  const radarPoints = radars.map(({ name, verdict, aggregateIOverNDb, worst: { position } }) =>
    point(position, { kind: "radar", name, verdict, aggregateIOverNDb: hundredths(aggregateIOverNDb) }),
  );
  return { type: "FeatureCollection", features: [...sites, ...radarPoints] };
}
