import type { VNode } from "preact";
import { type LayerName, scaleOf, VERDICT_WORDS } from "../lib/scales.js";
import { mapKeys } from "../map/keys.js";
import { layer } from "../state/view.js";
import { result } from "../state/zones.js";
import { Segments } from "../ui/buttons.js";

const LAYERS: [LayerName, string][] = [
  ["i-over-n", "I/N"],
  ["max-eirp", "Allowed EIRP"],
  ["sight", "Line of sight"],
];

export function Legend(): VNode | null {
  if (result.value === undefined) return null;
  const { title, colours, labels, named, criterionAt } = scaleOf(layer.value, result.value.summary.thresholdDb);
  return (
    <section class="card legend" aria-label="Legend">
      <Segments
        label="Colour the map by"
        value={layer.value}
        options={LAYERS}
        onChoose={(name) => (layer.value = name)}
      />
      <p class="hint">{title}</p>
      <div class={`scale ${named ? "named" : ""}`}>
        {colours.map((colour, index) => (
          <div key={colour} class={index === criterionAt ? "criterion" : ""}>
            <i style={{ background: colour }} />
            <span>{labels[index]}</span>
          </div>
        ))}
      </div>
      <ul class="keys">
        {mapKeys().map(({ label, colour, style }) => (
          <li key={label}>
            <i
              class={`${style in VERDICT_WORDS || style === "unjudged" || style === "ring" ? "shape" : "swatch"} ${style}`}
              style={{ borderColor: colour }}
            />{" "}
            {label}
          </li>
        ))}
      </ul>
    </section>
  );
}
