import { Download } from "lucide-preact";
import type { VNode } from "preact";
import { downloadResult, openReport } from "../api/results.js";
import { fileStem, saveFile } from "../lib/files.js";
import { marksOf } from "../lib/zone-marks.js";
import { attempt } from "../state/notices.js";
import { exportStudy } from "../state/studies.js";
import { studyName } from "../state/study.js";
import { finalResult, recompute, result, stale } from "../state/zones.js";
import { Menu } from "../ui/containers.js";
import { ZoneBadges } from "./zone-badges.js";

const FILES: [file: string, what: string, format: string][] = [
  ["zones.geojson", "Zone and contours", "GeoJSON"],
  ["zones.kml", "Zone and contours", "KML"],
  ["i-over-n.tif", "I/N", "GeoTIFF"],
  ["max-eirp.tif", "Allowed EIRP", "GeoTIFF"],
  ["governing-radar.tif", "Governing radar", "GeoTIFF"],
  ["separation.csv", "Separation by azimuth", "CSV"],
  ["summary.json", "Figures and inputs", "JSON"],
];

function Item({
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
  const named = (file: string): string => [fileStem(studyName.value), ...marks.map(({ kind }) => kind), file].join("-");
  const savePicture = async (): Promise<void> => {
    const { mapPicture } = await import("../map/picture.js");
    const picture = await mapPicture();
    saveFile(picture.png, [fileStem(studyName.value), ...picture.marks.map(({ kind }) => kind), "map.png"].join("-"));
  };
  return (
    <Menu title="Export" icon={Download} look="primary">
      {(marks.length > 0 || !final) && (
        <p class="menu-note">
          <ZoneBadges marks={marks} /> {final ? marks[0].text : "Files can be exported once the full zone is computed."}
        </p>
      )}
      <Item
        what="Report"
        format="HTML"
        action={final && (() => openReport({ id: final.id, again: recompute }, named("report.html")))}
      />
      <Item what="This map, with legend and scale" format="PNG" action={shown && savePicture} />
      <hr />
      {FILES.filter(([file]) => file !== "governing-radar.tif" || (shown?.summary.radars.length ?? 0) > 1).map(
        ([file, what, format]) => (
          <Item
            key={file}
            what={what}
            format={format}
            action={final && (() => downloadResult({ id: final.id, again: recompute }, file, named(file)))}
          />
        ),
      )}
      <hr />
      <Item what="Study file" format="JSON" action={exportStudy} />
    </Menu>
  );
}
