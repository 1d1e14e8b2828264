import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { keepResult } from "../api/results.js";
import { fileStem, saveFile } from "../lib/files.js";
import { marksOf } from "../lib/zone-marks.js";
import { shownBoundary } from "../notice/boundary.js";
import { openZoneReport, saveZoneFile } from "../notice/zone-files.js";
import { attempt, notify } from "../state/notices.js";
import { exportStudy } from "../state/studies.js";
import { studyName } from "../state/study.js";
import { finalResult, result, stale } from "../state/zones.js";
import { Menu } from "../ui/containers.js";
import { ZoneBadges } from "./zone-badges.js";

const FILES: [file: string, what: string, format: string][] = [
  ["zones.geojson", "Zone and contours", "GeoJSON"],
  ["zones.gpkg", "Zone and contours", "GeoPackage"],
  ["zones-shp.zip", "Zone and contours", "Shapefile"],
  ["zones.kml", "Zone and contours", "KML"],
  ["zones.kmz", "Zone, contours and I/N", "KMZ"],
  ["boundary.geojson", "Boundary", "GeoJSON"],
  ["boundary.csv", "Schedule of corners", "CSV"],
  ["i-over-n.tif", "I/N", "GeoTIFF"],
  ["i-over-n.qml", "Colours of I/N", "QGIS style"],
  ["max-eirp.tif", "Allowed EIRP", "GeoTIFF"],
  ["max-eirp.qml", "Colours of EIRP", "QGIS style"],
  ["governing-radar.tif", "Governing radar", "GeoTIFF"],
  ["separation.csv", "Separation by azimuth", "CSV"],
  ["summary.json", "Figures and inputs", "JSON"],
];

/** With `placed`, a zip that also has the two side files by which a GIS places the picture. */
async function savePicture(placed: boolean): Promise<void> {
  const { mapPicture } = await import("../map/picture.js");
  const { png, marks, worldFile, auxXml } = await mapPicture();
  const stem = [fileStem(studyName.value), ...marks.map(({ kind }) => kind), "map"].join("-");
  if (!placed) return saveFile(png, `${stem}.png`);
  const { strToU8, zipSync } = await import("fflate");
  const files = {
    [`${stem}.png`]: new Uint8Array(await png.arrayBuffer()),
    [`${stem}.pgw`]: strToU8(worldFile),
    [`${stem}.png.aux.xml`]: strToU8(auxXml),
  };
  saveFile(new Blob([zipSync(files, { level: 0 })], { type: "application/zip" }), `${stem}.zip`);
}

async function keep(id: string): Promise<void> {
  await keepResult(id, { corners: shownBoundary.value?.properties.maxCorners });
  notify("info", "The zone is kept on the server. Find it under Studies.");
}

export function Item({
  what,
  format,
  action,
}: {
  what: string;
  format: string;
  action?: false | (() => Promise<void> | void);
}): VNode {
  return (
    <button type="button" class="menu-item" disabled={!action} onClick={() => action && attempt(async () => action())}>
      {what} <span>{format}</span>
    </button>
  );
}

export function ExportMenu(): VNode {
  const [shown, final] = [result.value, finalResult.value];
  const marks = shown ? marksOf(shown.summary, stale.value) : [];
  const isOffered = (file: string): boolean =>
    file === "governing-radar.tif"
      ? (shown?.summary.radars.length ?? 0) > 1
      : !file.startsWith("boundary") || shownBoundary.value !== undefined;
  return (
    <Menu title="Export" icon={Download} look="primary">
      {(marks.length > 0 || !final) && (
        <p class="menu-note">
          <ZoneBadges marks={marks} /> {final ? marks[0].text : "Files can be exported once the full zone is computed."}
        </p>
      )}
      <Item what="Report" format="HTML" action={final && openZoneReport} />
      <Item what="This map, with legend and scale" format="PNG" action={shown && (() => savePicture(false))} />
      <Item what="The picture with a world file" format="ZIP" action={shown && (() => savePicture(true))} />
      <hr />
      {FILES.filter(([file]) => isOffered(file)).map(([file, what, format]) => (
        <Item key={file} what={what} format={format} action={final && (() => saveZoneFile(file))} />
      ))}
      <hr />
      <Item what="Study file" format="JSON" action={exportStudy} />
      <Item
        what="Keep this zone"
        format="on the server"
        action={final && (() => attempt(() => keep(final.id), "Keeping the zone…"))}
      />
    </Menu>
  );
}
