import { InputError } from "../../../terrain/input-error.js";
import { fieldName } from "../fault.js";
import { unknownKeyMessage } from "../unknown-key.js";
import { MOST_SITES, type Site, type SiteList, siteSchema, type SiteStatus } from "./site.js";
import { type SiteFault, SiteListError } from "./site-faults.js";

/** A site from its plain values, or what is wrong with them, by key. */
export function checkSite(
  input: unknown,
  status: SiteStatus,
  report: (key: string, message: string) => void,
): Site | undefined {
  const { data, error } = siteSchema.safeParse(input);
  for (const issue of error?.issues ?? []) {
    if (issue.code !== "unrecognized_keys") report(fieldName(issue.path), issue.message);
    else
      for (const key of issue.keys)
        report(fieldName([...issue.path, key]), unknownKeyMessage(siteSchema, issue.path, key));
  }
  return data && Object.assign(data, { status: data.status ?? status });
}

/** Sites given as JSON. `fileName` is what a refusal calls them. */
export function inlineSites(input: unknown, fileName: string = "sites", status: SiteStatus = "applied-for"): SiteList {
  if (!Array.isArray(input)) throw new InputError("must be a list of sites, in square brackets", fileName);
  if (input.length > MOST_SITES) throw new InputError(`may have at most ${MOST_SITES} sites`, fileName);
  const faults: SiteFault[] = [];
  const sites = input.map((site, index) =>
    checkSite(site, status, (column, message) => faults.push({ row: index + 1, column, message })),
  );
  const origin = { fileName, unit: "site" as const, rows: sites.map((_, index) => index + 1), columns: {} };
  if (faults.length > 0) throw new SiteListError(origin, faults);
  return { sites: sites as Site[], caveats: [], warnings: [], origin };
}
