import path from "node:path";
import { type Caveat, caveat } from "../../../terrain/caveat.js";
import { InputError } from "../../../terrain/input-error.js";
import type { FileAntenna } from "../../radio/antennas/antenna.js";
import type { Transmitter } from "../../radio/stations.js";
import { parseAntennaFile } from "../../study/antenna-file/antenna-file.js";
import { readSmallFile } from "../../study/read-file.js";
import type { Study } from "../../study/schema.js";
import { twinFinder } from "../../study/sites/same-site.js";
import type { Site, SiteList, SiteOrigin } from "../../study/sites/site.js";
import { type SiteFault, SiteListError } from "../../study/sites/site-faults.js";
import { siteTransmitter } from "../../study/sites/site-transmitter.js";
import { standInsOf } from "../../study/sites/stand-ins.js";
import { sourceOf } from "../../study/sites/study-sites.js";
import { transmitterCaveats } from "../../study/transmitter-caveats.js";
import { type EngineOptions, turnTaker } from "../scene/run-options.js";
import type { Setting } from "../scene/setting.js";
import type { Notes } from "./notes.js";

/** A site under review, with all its values filled in. */
export interface Station {
  site: Site;
  transmitter: Transmitter;
  origin: SiteOrigin;
  row: number;
  /** For a link that is aimed at its far end: its tilt from a mast of some height. */
  tiltDegAt?: (heightM: number) => number;
}

type Listed = Pick<SiteList, "sites" | "origin">;

/** Collects the sites' faults, so that one error can report all those of a file. */
export class Faults {
  private readonly byOrigin = new Map<SiteOrigin, SiteFault[]>();

  add({ origin, row }: Pick<Station, "origin" | "row">, key: string, message: string): void {
    const faults = this.byOrigin.get(origin) ?? [];
    faults.push({ row, column: origin.columns[key] ?? key, message });
    this.byOrigin.set(origin, faults);
  }

  refuse(): void {
    for (const [origin, faults] of this.byOrigin) throw new SiteListError(origin, faults);
  }
}

/** The list's sites, then the study's existing sites that are not in the list. Repeated names are numbered. */
export async function gatherStations(setting: Setting, list: Listed, notes: Notes): Promise<Station[]> {
  const { study, options } = setting;
  const faults = new Faults();
  const withPattern = patternReader(options);
  const takeTurn = turnTaker(options);
  const total = list.sites.length + (study.sites?.length ?? 0);
  let resolved = 0;
  const resolve = async ({ sites, origin: given }: Listed, fileName: string): Promise<Resolved[]> => {
    const origin = given ?? { fileName, unit: "site", rows: sites.map((_, index) => index + 1), columns: {} };
    const stations: Resolved[] = [];
    for (const [index, site] of sites.entries()) {
      await takeTurn({ stage: "sites", fraction: resolved++ / total / 2 });
      const place = { origin, row: origin.rows[index] };
      const remarks: Caveat[] = [];
      try {
        const full = site.antenna?.file === undefined ? site : await withPattern(site);
        const report = (key: string, message: string): void => faults.add(place, key, message);
        const transmitter = siteTransmitter(full, study, report, (remark) => remarks.push(remark));
        stations.push({ site, transmitter, remarks, ...place });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.add(place, "antenna.file", error.message);
      }
    }
    return stations;
  };
  const listed = await resolve(list, "sites");
  const own = await resolve({ sites: study.sites ?? [], ...sourceOf(study.sites) }, "The study's sites");
  faults.refuse();

  const stations = [...listed, ...notListed(own, listed, notes)];
  const renamed = withOwnNames(stations, notes);
  noteStandIns(renamed, study, notes);
  const seen = new Set<string>();
  for (const [index, { site, transmitter, remarks }] of renamed.entries()) {
    await takeTurn({ stage: "sites", fraction: (1 + index / renamed.length) / 2 });
    // The caveat's field is dropped, because a site's own values have no key in the study.
    for (const { code, effect, message } of [...remarks, ...transmitterCaveats(transmitter)])
      notes.add(caveat(code, effect, message), site.name);
    const key = `${site.position.join()} ${transmitter.frequencyGhz} ${transmitter.azimuthDeg} ${transmitter.polarisation}`;
    if (seen.has(key))
      notes.add(
        caveat(
          "site-repeated",
          "may-overstate",
          "At the place, frequency and azimuth of an earlier site; both are counted",
        ),
        site.name,
      );
    seen.add(key);
  }
  return renamed;
}

/** Names, for each site, all that it takes from the study. */
function noteStandIns(stations: Station[], { transmitter }: Study, notes: Notes): void {
  const taken = new Map<string, string>();
  for (const { quantity, value, names } of standInsOf(
    stations.map(({ site }) => site),
    transmitter,
  ))
    for (const name of names) taken.set(name, `${taken.has(name) ? `${taken.get(name)}, ` : ""}${quantity} (${value})`);
  for (const [name, text] of taken)
    notes.add(
      caveat(
        "site-values-assumed",
        "may-understate",
        `Not given, and taken from the study's transmitter: ${text}`,
        "transmitter",
      ),
      name,
    );
}

type Resolved = Station & { remarks: Caveat[] };

/** The study's existing sites that the list does not repeat with the same name, place and frequency. */
function notListed(own: Resolved[], listed: Resolved[], notes: Notes): Resolved[] {
  const twinOf = twinFinder(
    own.length > 0 ? listed : [],
    ({ site }) => site,
    ({ transmitter }) => transmitter.frequencyGhz,
  );
  const leftOut = caveat(
    "site-not-counted",
    "note",
    listed.length === 0
      ? "Only applied for, so not counted"
      : "Applied for in the study's sites but not in the list, so left out",
    "sites",
  );
  return own.filter((station) => {
    const { name, status } = station.site;
    const twin = twinOf(station);
    if (twin === undefined) {
      if (status !== "existing") notes.add(leftOut, name);
      return status === "existing";
    }
    if (twin.site.status !== status || JSON.stringify(twin.transmitter) !== JSON.stringify(station.transmitter))
      notes.add(
        caveat(
          "site-in-both",
          "note",
          "In both the list and the study; counted once, with the list's values and status",
          "sites",
        ),
        name,
      );
    return false;
  });
}

function withOwnNames(stations: Resolved[], notes: Notes): Resolved[] {
  const taken = new Set(stations.map(({ site }) => site.name));
  const uses = new Map<string, number>();
  return stations.map((station) => {
    const { name } = station.site;
    let use = (uses.get(name) ?? 0) + 1;
    while (use > 1 && taken.has(`${name} (${use})`)) use++;
    uses.set(name, use);
    if (use === 1) return station;
    notes.add(
      caveat("site-renamed", "note", "A name is used more than once; each is counted, and the later ones are numbered"),
      name,
    );
    return { ...station, site: { ...station.site, name: `${name} (${use})` } };
  });
}

/** Puts a site's pattern file into its antenna, reading each file once. */
function patternReader(options: EngineOptions): (site: Site) => Promise<Site> {
  const { baseDir = ".", resolvePath = (name: string): string => path.resolve(baseDir, name) } = options;
  const patterns = new Map<string, Promise<FileAntenna>>();
  const read = async (name: string, gainDbi?: number): Promise<FileAntenna> =>
    parseAntennaFile(await readSmallFile(resolvePath(name), name, "name an MSI or NSMA file"), name, gainDbi);
  return async (site) => {
    const { file, ...beside } = site.antenna!;
    const key = `${beside.gainDbi} ${file}`;
    if (!patterns.has(key)) patterns.set(key, read(file!, beside.gainDbi));
    return { ...site, antenna: { ...(await patterns.get(key)!), ...beside } };
  };
}
