import type { VNode } from "preact";
import { type LayerName, type Scale, scaleOf, VERDICT_WORDS } from "../lib/scales.js";
import { type MapKey, mapKeys } from "../map/keys.js";
import { networkKeys, sourcesScale } from "../network/network-layers.js";
import { simulated } from "../network/run.js";
import { layer } from "../state/view.js";
import { result } from "../state/zones.js";
import { Segments } from "../ui/buttons.js";

const LAYERS: [LayerName, string][] = [
  ["i-over-n", "I/N"],
  ["max-eirp", "Allowed EIRP"],
  ["sight", "Line of sight"],
];

function Colours({ title, colours, labels, named, criterionAt }: Scale): VNode {
  return (
    <>
      <p class="hint">{title}</p>
      <div class={`scale ${named ? "named" : ""}`}>
        {colours.map((colour, index) => (
          <div key={colour} class={index === criterionAt ? "criterion" : ""}>
            <i style={{ background: colour }} />
            <span>{labels[index]}</span>
          </div>
        ))}
      </div>
    </>
  );
}

function Keys({ keys }: { keys: MapKey[] }): VNode {
  return (
    <ul class="keys">
      {keys.map(({ label, colour, style }) => (
        <li key={label}>
          <i
            class={`${style in VERDICT_WORDS || style === "unjudged" || style === "ring" ? "shape" : "swatch"} ${style}`}
            style={{ borderColor: colour }}
          />{" "}
          {label}
        </li>
      ))}
    </ul>
  );
}

export function NetworkLegend(): VNode | null {
  const [last, keys] = [simulated.value, networkKeys()];
  if (keys.length === 0) return null;
  return (
    <section class="card legend" aria-label="Legend">
      {last?.zones && <Colours {...sourcesScale(last.json.criterionDb)} />}
      <Keys keys={keys} />
    </section>
  );
}

export function Legend(): VNode | null {
  if (result.value === undefined) return null;
  return (
    <section class="card legend" aria-label="Legend">
      <Segments
        label="Colour the map by"
        value={layer.value}
        options={LAYERS}
        onChoose={(name) => (layer.value = name)}
      />
      <Colours {...scaleOf(layer.value, result.value.summary.thresholdDb)} />
      <Keys keys={mapKeys()} />
    </section>
  );
}
