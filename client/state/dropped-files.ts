import { previewSites } from "./list-preview.js";
import { attempt } from "./notices.js";
import { importStudy } from "./studies.js";
import { addDems } from "./uploads.js";
import { tab } from "./view.js";

const SITE_LIST = /\.(csv|tsv|txt|xlsx?|ods|geojson|km[lz])$/i;

/** Opens each file dropped on the page as a study, a site list or a DEM, according to its extension. */
export function takeDropped(files: File[]): void {
  const study = files.find(({ name }) => /\.json$/i.test(name));
  const lists = files.filter(({ name }) => SITE_LIST.test(name));
  const dems = files.filter((file) => file !== study && !lists.includes(file));
  attempt(async () => {
    if (lists.length > 1) throw new Error("Drop one site list at a time.");
    if (study) await importStudy(study);
    if (dems.length > 0) {
      tab.value = "terrain";
      await addDems(dems);
    }
    if (lists.length > 0) await previewSites(lists[0]);
  }, "Reading the files…");
}
