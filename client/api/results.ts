import { saveFile } from "../lib/files.js";
import { apiUrl, call, token } from "./http.js";

export async function downloadResult(id: string, file: string, name: string): Promise<void> {
  saveFile(await (await call(`results/${id}/${file}`)).blob(), name);
}

/** In a new tab. A tab cannot send the token, so where there is one the report is saved as a file instead. */
export async function openReport(id: string, name: string): Promise<void> {
  if (token.peek() !== "") return downloadResult(id, "report.html", name);
  open(apiUrl(`results/${id}/report.html`), "_blank", "noopener");
}
