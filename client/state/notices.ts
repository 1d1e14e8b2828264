import { signal } from "@preact/signals";
import { failureOf } from "../api/http.js";

export interface Notice {
  kind: "info" | "busy" | "error";
  text: string;
}

const INFO_SHOWN_MS = 6000;

export const notices = signal<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.peek().filter((other) => other !== notice);
}

/** An error stays until it is dismissed. */
export function notify(kind: Notice["kind"], text: string): Notice {
  const notice = { kind, text };
  notices.value = [
    ...notices
      .peek()
      .filter((other) => other.text !== text)
      .slice(-3),
    notice,
  ];
  if (kind === "info") setTimeout(() => dismiss(notice), INFO_SHOWN_MS);
  return notice;
}

/** Starts something that the user asked for, and tells them if it fails. */
export function attempt(action: () => Promise<unknown>, busyText?: string): void {
  const busy = busyText === undefined ? undefined : notify("busy", busyText);
  void action()
    .catch((error: unknown) => notify("error", failureOf(error).message))
    .finally(() => busy && dismiss(busy));
}
