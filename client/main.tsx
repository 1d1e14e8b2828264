import "maplibre-gl/dist/maplibre-gl.css";
import "uplot/dist/uPlot.min.css";
import "./styles/index.css";
import { type ComponentChildren, render } from "preact";
import type { Example, Settings, SystemDescription } from "../server/http/api-types.js";
import { callJson, failureOf, token, tokenRefused } from "./api/http.js";
import { App } from "./app.js";
import { FONT } from "./lib/scales.js";
import { keepNetworkCurrent } from "./network/run.js";
import { TokenForm } from "./panels/dialogs.js";
import { onShortcut } from "./shortcuts.js";
import { keepConnection } from "./state/connection.js";
import { keepDocument } from "./state/document.js";
import { keepPathCurrent } from "./state/path.js";
import { keepReviewCurrent } from "./state/review.js";
import { examples, settings, systems } from "./state/server.js";
import { openAddress } from "./state/studies.js";
import { keepTerrainInfoCurrent } from "./state/terrain.js";
import { keepZonesCurrent } from "./state/zones.js";

const root = document.getElementById("app")!;

function gate(content: ComponentChildren): void {
  render(
    <main class="gate card">
      <h1>radarzone</h1>
      {content}
    </main>,
    root,
  );
}

async function start(): Promise<void> {
  settings.value = await callJson<Settings>("settings");
  if (settings.value.tokenRequired && token.value === "") return gate(<TokenForm />);
  [systems.value, examples.value] = await Promise.all([
    callJson<SystemDescription[]>("systems"),
    callJson<Example[]>("examples"),
    // The map's labels are drawn once, so their font must be there first.
    document.fonts.load(`600 11px ${FONT}`).catch(() => []),
  ]);
  await openAddress();
  keepDocument();
  keepZonesCurrent();
  keepTerrainInfoCurrent();
  keepPathCurrent();
  keepReviewCurrent();
  keepNetworkCurrent();
  keepConnection();
  addEventListener("keydown", onShortcut);
  render(<App />, root);
}

tokenRefused.subscribe((refused) => refused && gate(<TokenForm />));
start().catch((error: unknown) => tokenRefused.value || gate(<p role="alert">{failureOf(error).message}</p>));
