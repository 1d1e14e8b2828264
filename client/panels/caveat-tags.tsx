import type { VNode } from "preact";
import type { Caveat } from "../lib/caveats.js";

export function CaveatTags({ caveats }: { caveats: Caveat[] }): VNode {
  return (
    <>
      {caveats.map(({ kind, label, text }) => (
        <span key={kind} class={`badge ${kind}`} title={text}>
          {label}
        </span>
      ))}
    </>
  );
}
