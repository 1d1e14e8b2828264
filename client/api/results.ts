import type { KeptResult } from "../../server/http/api-types.js";
import { saveFile } from "../lib/files.js";
import { apiUrl, call, type Call, callJson, isGone, token } from "./http.js";

/** A finished job. Unless it is kept, the server holds only the latest results, so an older one may have to be computed `again`. */
export interface Held {
  id: string;
  again?: () => void;
}

async function fetchResult({ id, again }: Held, file: string, query: Call["query"]): Promise<Response> {
  return call(`results/${id}/${file}`, { query }).catch((error: unknown) => {
    if (!isGone(error) || again === undefined) throw error;
    again();
    throw new Error(
      "The server no longer holds that result, so it is being computed again. Export it when it is done.",
    );
  });
}

export async function downloadResult(held: Held, file: string, name: string, query?: Call["query"]): Promise<void> {
  saveFile(await (await fetchResult(held, file, query)).blob(), name);
}

/** Opens the report in a new tab. A tab cannot send the token, so with a token the report is saved as a file. */
export async function openReport(held: Held, name: string, query?: Call["query"], file = "report.html"): Promise<void> {
  if (token.peek() !== "") return downloadResult(held, file, name, query);
  open(apiUrl(`results/${held.id}/${file}`, query), "_blank", "noopener");
}

/** Stores a result on the server, with its inputs and all its files, until someone deletes it. */
export function keepResult(id: string, { corners }: { corners?: number } = {}): Promise<KeptResult> {
  return callJson<KeptResult>(`results/${id}`, { method: "PUT", query: { corners: corners?.toString() } });
}
