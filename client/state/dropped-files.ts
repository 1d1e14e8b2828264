import { attempt } from "./notices.js";
import { importStudy } from "./studies.js";
import { addDems } from "./uploads.js";
import { tab } from "./view.js";

/** Files dropped on the page go where their kind belongs. */
export function takeDropped(files: File[]): void {
  const [first] = files;
  if (first === undefined) return;
  if (/\.json$/i.test(first.name)) return attempt(() => importStudy(first));
  tab.value = "terrain";
  attempt(() => addDems(files), "Uploading terrain…");
}
