// How the page is arranged. Nothing here changes a number.
import { computed, signal } from "@preact/signals";
import type { Bounds, LonLat } from "../../terrain/geodesy.js";
import type { LayerName } from "../lib/scales.js";
import { keptSignal } from "../lib/storage.js";
import { study } from "./study.js";

export type Tab = "radar" | "transmitter" | "terrain" | "model" | "review" | "notice" | "network";

export const tab = keptSignal<Tab>("tab", "radar");
export const sidebarOpen = signal(true);
export const dialog = signal<"new" | "studies" | "json" | "conflict" | "list" | undefined>(undefined);

export const chosenRadar = keptSignal("radar", 0);
export const radarIndex = computed(() => Math.min(chosenRadar.value, study.value.radars.length - 1));

export const layer = keptSignal<LayerName>("layer", "i-over-n");
export const opacity = keptSignal("opacity", 0.7);
export const overlays = {
  zone: keptSignal("show-zone", true),
  contours: keptSignal("show-contours", true),
  sectors: keptSignal("show-sectors", true),
  rings: keptSignal("show-rings", false),
  terrain: keptSignal("show-terrain", true),
  towns: keptSignal("show-towns", true),
  relief: keptSignal("show-relief", true),
};
export const streetMap = keptSignal("street-map", false);

export interface Place {
  position: LonLat;
  /** A town's name alone. Typed coordinates have none. */
  name?: string;
  label: string;
}
/** The place that was last searched for, while it is marked on the map. */
export const foundPlace = signal<Place | undefined>(undefined);

/** What clicks on the map do while a radar is placed or drawn. With no tool, a click shows a path or picks a site. */
export type Tool = { kind: "position" } | { kind: "route" | "operatingArea"; editing?: boolean };
export const tool = signal<Tool | undefined>(undefined);
/** True while a radar or its shape is being moved, before the change is written into the study. */
export const moving = signal(false);

/** Set to move the map. With `ifHidden` it moves only if the box is out of view, and zooms only out. */
export const framing = signal<{ bounds: Bounds; ifHidden?: boolean } | undefined>(undefined);
