// Loaded only when a site's path is asked for, since it brings the study's schema with it.
import { config } from "zod";
import type { Study } from "../../server/study/schema.js";
import type { Site } from "../../server/study/sites/site.js";
import { withValue } from "../lib/key-path.js";

/** The study with a site as its transmitter, by the review's own rules for what a site leaves out. */
export async function studyOfSite(study: Study, site: Site): Promise<Study> {
  // Before any schema is built: zod would otherwise try `eval`, which the page's security policy forbids.
  config({ jitless: true });
  const { siteTransmitter } = await import("../../server/study/sites/site-transmitter.js");
  const refuse = (key: string, message: string): never => {
    throw new Error(`${site.name}, ${key}: ${message}`);
  };
  return withValue(
    { ...study, transmitter: siteTransmitter(site, study, refuse, () => undefined) },
    "sites",
    undefined,
  );
}
