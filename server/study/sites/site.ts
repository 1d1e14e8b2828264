import type * as z from "zod";
import type { Caveat } from "../../../terrain/caveat.js";
import { choice, list, quantity, section, text } from "../fields.js";
import { heightM, lossDb, position } from "../quantities.js";
import { transmitterSchema } from "../transmitter-schema.js";
import type { LeftOut } from "./left-out.js";

export const SITE_STATUSES = ["existing", "applied-for"] as const;
export type SiteStatus = (typeof SITE_STATUSES)[number];

export const MOST_SITES: number = 200_000;

/** A transmitter at a place. What it leaves out comes from the study's `transmitter`. */
export const siteSchema = section({
  name: text(),
  position,
  status: choice(SITE_STATUSES).optional(),
  ...transmitterSchema.shape,
  eirpDbm: quantity({ min: -150, max: 180, unit: "dBm" })
    .describe("On the beam's axis; in place of powerDbm")
    .optional(),
  farEnd: section({ position, heightM: heightM.optional() })
    .describe("The link's other end. It gives the azimuth, and with both heights the tilt, where these are not given")
    .optional(),
  conditions: text().describe("The terms on which it was granted, as a record. They change no result").optional(),
  feederLossDb: lossDb.optional(),
  polarisationLossDb: lossDb.optional(),
});

export const sitesSchema = list(siteSchema, "sites").max(MOST_SITES, {
  error: `may have at most ${MOST_SITES} sites`,
});

/** The default status is "applied-for" in a list under review, and "existing" in a study. */
export type SiteInput = z.input<typeof siteSchema>;

export type Site = z.output<typeof siteSchema> & { status: SiteStatus };

export interface SiteList {
  sites: Site[];
  caveats: Caveat[];
  /** The caveats' messages. */
  warnings: string[];
  leftOut?: LeftOut[];
  /** Where the sites were read, so that a later fault can name its row and column. */
  origin?: SiteOrigin;
}

export interface SiteOrigin {
  fileName: string;
  /** What `rows` counts. */
  unit: "row" | "feature" | "site";
  /** For each site, from 1. */
  rows: number[];
  /** The heading of the column that gave each key, such as `antenna.gainDbi`. */
  columns: Record<string, string>;
}
