import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { marksOf } from "../lib/zone-marks.js";
import { createMap } from "../map/create-map.js";
import { NetworkCard } from "../network/network-card.js";
import { showsNetwork } from "../network/run.js";
import { tool } from "../state/view.js";
import { drawnZones, finalResult, result, run, stale } from "../state/zones.js";
import { Legend, NetworkLegend } from "./legend.js";
import { FoundPrompt, MapTools, ToolPrompt } from "./map-tools.js";
import { Notices } from "./notices.js";
import { ResultCard } from "./result-card.js";

function zoneOnScreen(): "none" | "stale" | "drawing" | "draft" | "final" {
  if (result.value === undefined) return "none";
  if (stale.value) return "stale";
  if (drawnZones.value !== result.value.zones) return "drawing";
  return result.value.summary.draft ? "draft" : "final";
}

/** Warnings on the map itself, where a blank area could otherwise be read as free of interference. */
function MapStamps(): VNode {
  const marks = finalResult.value ? marksOf(finalResult.value.summary, false) : [];
  return (
    <>
      {marks.map(({ kind, label, text }) => (
        <p key={kind} class={`map-stamp ${kind}`}>
          <b>{label}.</b> {text}
        </p>
      ))}
    </>
  );
}

export function MapView(): VNode {
  const box = useRef<HTMLDivElement>(null);
  const broken = useSignal(false);
  useLayoutEffect(() => {
    try {
      createMap(box.current!);
    } catch (error) {
      console.warn(error);
      broken.value = true;
    }
  }, []);
  return (
    <div class={`map-view ${tool.value ? "picking" : ""}`} data-zone={zoneOnScreen()} data-run={run.value.state}>
      <div class="cards">
        {showsNetwork.value ? <NetworkCard /> : <ResultCard />}
        {showsNetwork.value ? <NetworkLegend /> : <Legend />}
      </div>
      <div class="map" ref={box} />
      {broken.value && (
        <p class="no-map">This browser cannot draw the map, which needs WebGL 2. The figures and exports still work.</p>
      )}
      <MapTools />

      <div class="messages">
        <ToolPrompt />
        <FoundPrompt />
        <Notices />
        {!showsNetwork.value && <MapStamps />}
      </div>
    </div>
  );
}
