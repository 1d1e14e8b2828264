import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { NetworkPanel } from "./network/network-panel.js";
import { Dialogs } from "./panels/dialogs.js";
import { MapView } from "./panels/map-view.js";
import { PathPanel } from "./panels/path-panel.js";
import { ReviewPanel } from "./panels/review-panel.js";
import { Sidebar } from "./panels/sidebar.js";
import { StatusBar } from "./panels/status-bar.js";
import { TopBar } from "./panels/top-bar.js";
import { takeDropped } from "./state/dropped-files.js";
import { probe } from "./state/path.js";
import { radarReview } from "./state/review.js";
import { tab } from "./state/view.js";

function Drawer(): VNode | null {
  if (probe.value !== undefined) return <PathPanel />;
  if (tab.value === "network") return <NetworkPanel />;
  return tab.value === "review" && radarReview.value ? <ReviewPanel radar={radarReview.value} /> : null;
}

export function App(): VNode {
  const hovering = useSignal(false);
  const drag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    hovering.value = event.type === "dragover";
    if (event.type === "drop") takeDropped([...event.dataTransfer.files]);
  };
  return (
    <div class="app" onDragOver={drag} onDrop={drag}>
      <TopBar />
      <Sidebar />
      <main>
        <MapView />
        <Drawer />
        <StatusBar />
      </main>
      <Dialogs />
      {hovering.value && (
        <div class="drop-target" onDragLeave={drag}>
          Drop DEM files, a site list or a study
        </div>
      )}
    </div>
  );
}
