import { useSignal, useSignalEffect } from "@preact/signals";
import type { VNode } from "preact";
import type { HeightAnswer } from "../../server/http/api-types.js";
import { fixed } from "../../server/study/figures.js";
import { callJson } from "../api/http.js";
import { fieldValueAt } from "../lib/field.js";
import { limitFigure, placeText, signed } from "../lib/format.js";
import { cursor, theMap } from "../map/create-map.js";
import { credits } from "../map/credits.js";
import { networkStale, shownIndex, showsNetwork, simulated } from "../network/run.js";
import { sourcesJson } from "../state/terrain.js";
import { layer } from "../state/view.js";
import { result, stale } from "../state/zones.js";

const REST_MS = 80;

function Readout(): VNode {
  const height = useSignal("");
  useSignalEffect(() => {
    const [at, sources] = [cursor.value, sourcesJson.value];
    height.value = "…";
    if (at === undefined) return undefined;
    const request = new AbortController();
    const timer = setTimeout(() => {
      callJson<HeightAnswer>("terrain/height", { query: { at: at.join(), sources }, signal: request.signal }).then(
        ({ heightM }) => (height.value = heightM === null ? "none" : `${fixed(heightM, 0)} m`),
        () => request.signal.aborted || (height.value = "unknown"),
      );
    }, REST_MS);
    return () => {
      clearTimeout(timer);
      request.abort();
    };
  });
  const [at, shown] = [cursor.value, result.value];
  if (at === undefined)
    return <p class="readout">Drag a radar to move it. Click the map to see the path from there.</p>;
  if (showsNetwork.value) {
    const sources = simulated.value?.sources[shownIndex.value];
    const siteDb = sources && fieldValueAt(sources, at);
    return (
      <p class="readout">
        <span>{placeText(at)}</span>
        <span>Height {height.value}</span>
        {siteDb !== undefined && (
          <span>{`I/N from one site ${signed(siteDb, 1)} dB${networkStale.value ? " (stale)" : ""}`}</span>
        )}
      </p>
    );
  }
  const [ratioDb, other] = [shown?.fields["i-over-n"], shown?.fields[layer.value]].map(
    (field) => field && fieldValueAt(field, at),
  );
  const standing = stale.value ? " (stale)" : shown?.summary.draft ? " (draft)" : "";
  return (
    <p class="readout">
      <span>{placeText(at)}</span>
      <span>Height {height.value}</span>
      <span>I/N {ratioDb === undefined ? "not computed" : `${signed(ratioDb, 1)} dB${standing}`}</span>
      {shown?.fields["max-eirp"] && layer.value === "max-eirp" && (
        <span>{other === undefined ? "Allowed EIRP not known" : `EIRP up to ${limitFigure(other)} dBm`}</span>
      )}
      {other !== undefined && layer.value === "sight" && <span>{other > 0.5 ? "In sight" : "Hidden"}</span>}
    </p>
  );
}

function Credits(): VNode {
  // A street map's sources name their owners only once they have loaded.
  const loads = useSignal(0);
  useSignalEffect(() => {
    const listener = theMap.value?.on(
      "sourcedata",
      ({ sourceDataType }) => sourceDataType === "metadata" && (loads.value = loads.peek() + 1),
    );
    return () => listener?.unsubscribe();
  });
  void loads.value;
  return <p class="credits">{credits(theMap.value)}</p>;
}

export function StatusBar(): VNode {
  return (
    <div class="status-bar">
      <Readout />
      <Credits />
    </div>
  );
}
