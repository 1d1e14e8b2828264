import type { Caveat } from "../../terrain/caveat.js";
import type { Layout } from "../study/sites/layouts/layout.js";
import type { LeftOut } from "../study/sites/left-out.js";
import type { ColumnReading, ListReading } from "../study/sites/read-list.js";
import type { Site } from "../study/sites/site.js";
import type { SiteFault } from "../study/sites/site-faults.js";

/** How a site list is read: what `radarzone sites --json` prints. */
export interface ListReport {
  /** It reads the list in the same way again, and may be saved and edited. */
  layout: Layout;
  columns: ColumnReading[];
  sites: Site[];
  leftOut: LeftOut[];
  /** The list can be reviewed only if there are none. */
  faults: SiteFault[];
  caveats: Caveat[];
  warnings: string[];
}

export function listReportOf({ layout, columns, sites, leftOut, faults, caveats, warnings }: ListReading): ListReport {
  return { layout, columns, sites, leftOut, faults, caveats, warnings };
}
