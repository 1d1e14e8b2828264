// What a site takes from the study's transmitter. A verdict is only as good as these values, so it states them.
import type { Transmitter } from "../../radio/stations.js";
import type { Site } from "./site.js";

/** A value that stood in for what some sites do not give. */
export interface StandIn {
  quantity: string;
  value: string;
  /** How many sites took it. */
  sites: number;
}

interface Rule {
  quantity: string;
  isTaken: (site: Site) => boolean;
  /** Undefined if the study's value is one that protects the radar in any case. */
  valueOf: (study: Transmitter) => string | undefined;
}

const hasOwnShape = ({ antenna = {} }: Site): boolean =>
  (antenna.pattern ?? antenna.file ?? antenna.horizontal) !== undefined;
const loss = (lossDb: number): string | undefined => (lossDb > 0 ? `${lossDb} dB` : undefined);

const RULES: Rule[] = [
  {
    quantity: "power",
    isTaken: (site) => (site.powerDbm ?? site.eirpDbm) === undefined,
    valueOf: (study) => `${study.powerDbm} dBm`,
  },
  {
    quantity: "frequency",
    isTaken: (site) => site.frequencyGhz === undefined,
    valueOf: (study) => `${study.frequencyGhz} GHz`,
  },
  {
    quantity: "bandwidth",
    isTaken: (site) => site.bandwidthMhz === undefined,
    valueOf: (study) => `${study.bandwidthMhz} MHz`,
  },
  {
    quantity: "height",
    isTaken: (site) => (site.heightM ?? site.altitudeM) === undefined,
    valueOf: ({ heightM, altitudeM }) => (heightM === undefined ? `${altitudeM} m above sea level` : `${heightM} m`),
  },
  {
    quantity: "gain",
    isTaken: ({ antenna = {}, powerDbm, eirpDbm }) =>
      (antenna.gainDbi ?? antenna.file ?? antenna.diameterM) === undefined &&
      (powerDbm === undefined || eirpDbm === undefined),
    valueOf: ({ antenna }) => `${antenna.gainDbi} dBi`,
  },
  {
    quantity: "antenna pattern",
    isTaken: (site) => !hasOwnShape(site),
    valueOf: ({ antenna: { pattern } }) =>
      pattern === "isotropic" ? undefined : pattern.toUpperCase().replace(/^([FMS])(?=\d)/, "$1."),
  },
  {
    quantity: "feeder loss",
    isTaken: (site) => site.feederLossDb === undefined,
    valueOf: (study) => loss(study.feederLossDb),
  },
  {
    quantity: "polarisation loss",
    isTaken: (site) => site.polarisationLossDb === undefined,
    valueOf: (study) => loss(study.polarisationLossDb),
  },
  {
    quantity: "clutter",
    isTaken: (site) => (site.clutter ?? site.altitudeM) === undefined,
    valueOf: ({ clutter }) => clutter && "P.2108",
  },
];

/** A site that names a `system` takes Table 1's values, and none of the study's. */
export function standInsOf(sites: readonly Site[], study: Transmitter): (StandIn & { names: string[] })[] {
  return RULES.flatMap(({ quantity, isTaken, valueOf }) => {
    const value = valueOf(study);
    const names =
      value === undefined
        ? []
        : sites.filter((site) => site.system === undefined && isTaken(site)).map(({ name }) => name);
    return names.length === 0 ? [] : [{ quantity, value: value!, sites: names.length, names }];
  });
}

/** Such as "the power (10 dBm) of 2 sites, and the height (30 m) of 1 site". */
export function standInsText(standIns: readonly StandIn[]): string {
  const bySites = new Map<number, string[]>();
  for (const { quantity, value, sites } of standIns)
    bySites.set(sites, [...(bySites.get(sites) ?? []), `${quantity} (${value})`]);
  return [...bySites]
    .map(([sites, parts]) => `the ${parts.join(", ")} of ${sites} site${sites === 1 ? "" : "s"}`)
    .join("; ");
}
