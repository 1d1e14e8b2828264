import type { Caveat } from "../../../terrain/caveat.js";
import type { LonLat } from "../../../terrain/geodesy.js";
import type { TerrainWindow } from "../../../terrain/profile.js";
import type { Transmitter } from "../../radio/stations.js";
import type { Study } from "../../study/schema.js";
import type { CaseDetails } from "../../study/sites/case-details.js";
import type { LeftOut } from "../../study/sites/left-out.js";
import type { Site, SiteStatus } from "../../study/sites/site.js";
import type { StandIn } from "../../study/sites/stand-ins.js";
import type { PathBudget } from "../path/budget.js";
import type { DrawnProfile } from "../path/drawn-profile.js";
import type { Provenance } from "../scene/provenance.js";
import type { Application } from "./applications/application.js";

export type Verdict = "pass" | "fail" | "case-by-case";

/** One site against one radar. */
export interface SiteResult {
  /** No two sites of a review have the same name. */
  name: string;
  status: SiteStatus;
  position: LonLat;
  frequencyGhz: number;
  bandwidthMhz: number;
  /** Alone, with the radar pointed, tuned and placed at its worst for this site. At the peak, if pulsed. */
  iOverNDb: number;
  /** Of the site alone. */
  verdict: Verdict;
  /** Why it is not a pass, as a sentence with the figures. */
  reason?: string;
  /** The criterion less I/N and, for pulses, less `budget.peakUncertaintyDb`. */
  marginDb: number;
  /** The highest power into the antenna at which the site alone would pass, overload included. */
  maxPowerDbm: number;
  /** The site's share of the sum, at the radar's `worst`. */
  sharePercent: number;
  /** Where the radar has an `overloadThresholdDbm`. */
  overload?: Overload;
  /** As `radarzone path` gives it, but with the margin and highest power above. */
  budget: PathBudget;
}

export interface Overload {
  /** At the worst pointing, and with pulses at their peak. */
  frontEndPowerDbm: number;
  thresholdDbm: number;
  overloaded: boolean;
}

/** The one moment at which the sum is highest. */
export interface WorstMoment {
  /** The beam's pointing. */
  azimuthDeg: number;
  elevationDeg: number;
  /** The radar's tuning. */
  frequencyGhz: number;
  /** The radar's IF mode. */
  ifBandwidthMhz: number;
  position: LonLat;
  /** The antenna, above sea level. */
  altitudeM: number;
}

/** Any one remedy makes the radar's verdict a pass. Each `aggregateIOverNDb` is the highest sum after it. */
export interface Remedies {
  /** Names, the strongest first. Its `aggregateIOverNDb` is null if no site is left. */
  removal: { sites: string[]; aggregateIOverNDb: number | null };
  /** A cut in power. It applies to the existing sites too only if they do not pass by themselves. */
  reduction: { reductionDb: number; appliesTo: "applied-for" | "all"; aggregateIOverNDb: number };
  /** A cut in power for only those sites that `removal` names. Absent if no such cut is enough. */
  cuts?: {
    /** The strongest first. */
    sites: {
      name: string;
      /** The cut, to 0.01 dB. */
      reductionDb: number;
      /** The power into the antenna after the cut. */
      powerDbm: number;
    }[];
    aggregateIOverNDb: number;
  };
}

export interface RadarReview {
  name: string;
  /** The sum for one pointing, tuning and position, at its highest. Pulses are in it at their peaks, all at once. */
  aggregateIOverNDb: number;
  verdict: Verdict;
  /** The verdict's grounds, as a sentence or two with the figures. */
  reason: string;
  /** The criterion less the sum, with the pulses' uncertainty added to the sum. */
  marginDb: number;
  /** In the IF mode of `worst`. */
  noiseDbm: number;
  worst: WorstMoment;
  /** Where some sites are pulsed. Each level is a highest sum, and null if no site is in it. */
  pulsed?: {
    sites: number;
    /** Without the pulsed sites. */
    continuousIOverNDb: number | null;
    /** Without sites under 5 % duty cycle, which the radar may suppress. This level is judged as a continuous one. */
    highDutyIOverNDb: number | null;
    /** With the pulsed sites at their mean power. */
    meanIOverNDb: number;
  };
  /** The highest sum of the existing sites alone, if there are any. */
  existingIOverNDb?: number;
  /**
   * At the worst position: the highest sum within half a degree of each whole azimuth that the beam can take, over its
   * elevations and tunings, by rising azimuth from 0. A fixed beam has one entry.
   */
  byAzimuth: { azimuthDeg: number; iOverNDb: number }[];
  /** The share of the scan for which some tuning puts the sum over the criterion, at the worst position. */
  scanOverLimitPercent: number;
  /** How many positions of a moving radar were tried, and how far apart. */
  positions?: { count: number; spacingKm: number };
  /** Of the sum, where the radar has an `overloadThresholdDbm`. */
  overload?: Overload;
  /** `marginDb` with the existing sites, and each application at its `grantedPowerDbm`. Null if that leaves no site. */
  grantedMarginDb?: number | null;
  /** Unless the verdict is a pass. */
  remedies?: Remedies;
  /** In the order of the review's `sites`, less any beyond the longest path, which a caveat names. */
  sites: SiteResult[];
}

/** What `radarzone review --json` prints. */
export interface ReviewJson extends Provenance, CaseDetails {
  /** The gravest of the radars' verdicts. */
  verdict: Verdict;
  /** A decision on each site applied for, in the list's order. */
  applications: Application[];
  /** The values of the study's transmitter that stood in for what sites do not give. */
  fromStudy: StandIn[];
  /** The list's rows that gave no site, by reason. */
  leftOut: LeftOut[];
  criterionDb: number;
  radars: RadarReview[];
  /** What the method takes for granted. */
  assumptions: string[];
  caveats: Caveat[];
  /** The caveats' messages. */
  warnings: string[];
  /** With every default, and without its own sites, which are in `sites`. */
  study: Study;
  /** All that were judged: the list's, then the study's existing ones. With `study` they reproduce the review. */
  sites: Site[];
}

export interface SiteProfile {
  /** Indices into `json.radars`, and into that radar's `sites`. */
  radarIndex: number;
  siteIndex: number;
  profile: DrawnProfile;
}

export interface Review {
  json: ReviewJson;
  /** For each radar, the 20 sites that matter most, the most important first. */
  profiles: SiteProfile[];
  /** The transmitter of each of `json.applications`, with every value filled in. */
  transmitters: Transmitter[];
  /** The terrain that the paths were traced on. */
  windows: TerrainWindow[];
  /** The terrain of the whole area around the radars and sites, where that was quick to read. */
  backdrop?: TerrainWindow;
}
