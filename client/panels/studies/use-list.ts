import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { callJson } from "../../api/http.js";
import type { Acting } from "./row.js";

interface Listed<List> {
  list: List | undefined;
  /** Makes a change on the server, and reads the list again whether that worked or not. */
  change: (action: () => Promise<unknown>) => void;
}

/** What a route gives, read when the component appears and whenever `stamp` changes. */
export function useList<List>(route: string, act: Acting["act"], stamp?: unknown): Listed<List> {
  const list = useSignal<List | undefined>(undefined);
  const read = async (): Promise<void> => void (list.value = await callJson<List>(route));
  useEffect(() => act(read, false), [route, stamp]);
  const change = (action: () => Promise<unknown>): void =>
    act(async () => {
      try {
        await action();
      } finally {
        await read();
      }
    }, false);
  return { list: list.value, change };
}
