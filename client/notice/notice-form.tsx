import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { keepBoundaryCurrent } from "./boundary.js";
import { BoundarySection } from "./boundary-section.js";
import { CoverSection } from "./cover-section.js";
import "./notice.css";
import { SeparationSection } from "./separation-section.js";

/** What a notice needs: inside these coordinates, above this power, ask first. */
export function NoticeForm(): VNode {
  useEffect(keepBoundaryCurrent, []);
  return (
    <div class="form">
      <BoundarySection />
      <CoverSection />
      <SeparationSection />
    </div>
  );
}
