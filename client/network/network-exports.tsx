import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { Item } from "../panels/export-menu.js";
import { attempt } from "../state/notices.js";
import { exportStudy } from "../state/studies.js";
import { Menu } from "../ui/containers.js";
import { keepNetwork, openNetworkReport, saveNetworkFile } from "./files.js";
import { boundaries, finalSimulated, shownIndex, simulated, sourcesFile } from "./run.js";

type File = [file: string, what: string, format: string];

const FIGURES: File[] = [
  ["distribution.csv", "Distribution of I/N", "CSV"],
  ["distance.csv", "Share against distance", "CSV"],
  ["simulation.json", "Figures and inputs", "JSON"],
];
const ZONE: File[] = [
  ["zones.geojson", "Zone", "GeoJSON"],
  ["zones.gpkg", "Zone", "GeoPackage"],
  ["zones-shp.zip", "Zone", "Shapefile"],
  ["zones.kml", "Zone", "KML"],
  ["zones.kmz", "Zone and sources", "KMZ"],
];
const BOUNDARY: File[] = [
  ["boundary.geojson", "Boundary", "GeoJSON"],
  ["boundary.csv", "Schedule of corners", "CSV"],
];

export function NetworkExports(): VNode {
  const [last, final] = [simulated.value, finalSimulated.value];
  const sources: File[] = last?.zones
    ? [[sourcesFile(last.json, shownIndex.value, "tif"), "Map of sources", "GeoTIFF"]]
    : [];
  const files = [...(last?.zones ? ZONE : []), ...(boundaries.value ? BOUNDARY : []), ...sources, ...FIGURES];
  return (
    <Menu title="Export" icon={Download} look="primary">
      {!final && <p class="menu-note">Files can be exported once the network has been run as it now stands.</p>}
      <Item what="Report" format="HTML" action={final && openNetworkReport} />
      <hr />
      {files.map(([file, what, format]) => (
        <Item key={file} what={what} format={format} action={final && (() => saveNetworkFile(file))} />
      ))}
      <hr />
      <Item what="Study file" format="JSON" action={exportStudy} />
      <Item
        what="Keep this result"
        format="on the server"
        action={final && (() => attempt(keepNetwork, "Keeping the result…"))}
      />
    </Menu>
  );
}
