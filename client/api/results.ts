import type { KeptResult } from "../../server/http/api-types.js";
import { saveFile } from "../lib/files.js";
import { apiUrl, call, callJson, isGone, token } from "./http.js";

/** A finished job. Unless it is kept, the server holds only the latest results, so an older one may have to be computed `again`. */
export interface Held {
  id: string;
  again: () => void;
}

async function fetchResult({ id, again }: Held, file: string): Promise<Response> {
  return call(`results/${id}/${file}`).catch((error: unknown) => {
    if (!isGone(error)) throw error;
    again();
    throw new Error(
      "The server no longer holds that result, so it is being computed again. Export it when it is done.",
    );
  });
}

export async function downloadResult(held: Held, file: string, name: string): Promise<void> {
  saveFile(await (await fetchResult(held, file)).blob(), name);
}

/** Opens the report in a new tab. A tab cannot send the token, so with a token the report is saved as a file. */
export async function openReport(held: Held, name: string): Promise<void> {
  if (token.peek() !== "") return downloadResult(held, "report.html", name);
  open(apiUrl(`results/${held.id}/report.html`), "_blank", "noopener");
}

/** Stores a result on the server, with its inputs and all its files, until someone deletes it. */
export function keepResult(id: string): Promise<KeptResult> {
  return callJson<KeptResult>(`results/${id}`, { method: "PUT" });
}
