import type { VNode } from "preact";
import type { ZoneMark } from "../lib/zone-marks.js";

export function ZoneBadges({ marks }: { marks: ZoneMark[] }): VNode {
  return (
    <>
      {marks.map(({ kind, label, text }) => (
        <span key={kind} class={`badge ${kind}`} title={text}>
          {label}
        </span>
      ))}
    </>
  );
}
