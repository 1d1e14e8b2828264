import { batch } from "@preact/signals";
import { isWithin, stepsOf } from "../lib/key-path.js";
import { chosenRadar, dialog, sidebarOpen, tab, type Tab } from "./view.js";

const TAB_OF_KEY: Record<string, Tab | undefined> = {
  radars: "radar",
  transmitter: "transmitter",
  terrain: "terrain",
  sites: "review",
  clip: "notice",
  deployment: "network",
  simulation: "network",
};

export function tabOf(field: string): Tab {
  return TAB_OF_KEY[stepsOf(field)[0]] ?? "model";
}

/** Brings the control of a study's key into view, or the nearest that there is. Resolves to whether there was one. */
async function reveal(field: string): Promise<boolean> {
  const [key, index] = stepsOf(field);
  batch(() => {
    sidebarOpen.value = true;
    tab.value = tabOf(field);
    if (key === "radars" && typeof index === "number") chosenRadar.value = index;
  });
  await new Promise(requestAnimationFrame);
  const controls = [...document.querySelectorAll<HTMLElement>("[data-field]")];
  const control =
    controls.findLast(({ dataset }) => isWithin(field, dataset.field!)) ??
    controls.find(({ dataset }) => isWithin(dataset.field!, field));
  for (let fold = control?.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
  control?.scrollIntoView({ block: "center" });
  control?.querySelector<HTMLElement>("input, select, textarea, button")?.focus();
  return control !== undefined;
}

/** A key with no control of its own can still be changed in the JSON. */
export function goToField(field: string): void {
  void reveal(field).then((found) => found || (dialog.value = "json"));
}
