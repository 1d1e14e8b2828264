import { ChevronRight } from "lucide-preact";
import type { VNode } from "preact";
import { besides, EFFECT_WORDS } from "../lib/caveats.js";
import { check } from "../state/check.js";
import { finalResult } from "../state/zones.js";

/** The caveats shown under a control. Most come from the study's check, before any zone is drawn. */
export function FieldCaveats({ concerns }: { concerns: (field: string) => boolean }): VNode {
  const checked = check.value?.caveats ?? [];
  const caveats = [...checked, ...besides(finalResult.value?.summary.caveats ?? [], checked)];
  return (
    <>
      {(["may-understate", "may-overstate"] as const).map((effect) => {
        const own = caveats.filter((one) => one.effect === effect && one.field !== undefined && concerns(one.field));
        return (
          own.length > 0 && (
            <details key={effect} class={`field-caveat wide ${effect}`}>
              <summary>
                <ChevronRight size={12} />
                {EFFECT_WORDS[effect]}
              </summary>
              {own.map(({ message }) => (
                <p key={message}>{message}</p>
              ))}
            </details>
          )
        );
      })}
    </>
  );
}
