import { ChevronRight } from "lucide-preact";
import type { VNode } from "preact";
import { fieldLabel } from "../../server/study/field-labels.js";
import { counted } from "../../server/study/figures.js";
import type { Caveat } from "../../terrain/caveat.js";
import { EFFECT_WORDS } from "../lib/caveats.js";
import { goToField } from "../state/reveal.js";

function Items({ caveats }: { caveats: Caveat[] }): VNode {
  return (
    <ul>
      {caveats.map(({ code, message, field }) => (
        <li key={message} data-code={code}>
          {message}{" "}
          {field !== undefined && (
            <button type="button" class="link" title="Go to this field" onClick={() => goToField(field)}>
              {fieldLabel(field)}
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

/** Those that may understate come first and cannot be folded; notes are folded until they are asked for. */
export function CaveatList({ caveats }: { caveats: readonly Caveat[] }): VNode | null {
  if (caveats.length === 0) return null;
  const notes = caveats.filter(({ effect }) => effect === "note");
  return (
    <div class="caveats" role="group" aria-label="Caveats">
      {(["may-understate", "may-overstate"] as const).map((effect) => {
        const alike = caveats.filter((one) => one.effect === effect);
        return (
          alike.length > 0 && (
            <div key={effect} class={effect}>
              <strong>
                {EFFECT_WORDS[effect]} the interference{alike.length > 1 && ` (${alike.length})`}
              </strong>
              <Items caveats={alike} />
            </div>
          )
        );
      })}
      {notes.length > 0 && (
        <details>
          <summary>
            <ChevronRight size={14} />
            {counted(notes.length, "note")}
          </summary>
          <Items caveats={notes} />
        </details>
      )}
    </div>
  );
}
