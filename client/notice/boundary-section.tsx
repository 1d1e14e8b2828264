import { useSignal } from "@preact/signals";
import { Download, FileText } from "lucide-preact";
import type { VNode } from "preact";
import { counted, rangeFigure } from "../../server/study/figures.js";
import { areaFigure, placeText, plain } from "../lib/format.js";
import { marksOf } from "../lib/zone-marks.js";
import { attempt } from "../state/notices.js";
import { finalResult } from "../state/zones.js";
import { Button } from "../ui/buttons.js";
import { Fold, Section } from "../ui/containers.js";
import { type Boundary, boundaryFailure, corners, isDrawing, shownBoundary, wantsBoundary } from "./boundary.js";
import { openZoneReport, saveZoneFile } from "./zone-files.js";

const STOPS = [4, 6, 8, 10, 12, 16, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 1000];

function Slider(): VNode {
  const held = useSignal<number | undefined>(undefined);
  const shown = held.value ?? corners.value;
  const take = (count: number): void => {
    held.value = undefined;
    wantsBoundary.value = true;
    if (Number.isInteger(count) && count >= 3) corners.value = count;
  };
  return (
    <div class="row tight wide corners">
      <input
        type="range"
        aria-label="Fewer corners, or less area"
        aria-valuetext={counted(shown, "corner")}
        max={STOPS.length - 1}
        value={STOPS.findLastIndex((stop) => stop <= Math.max(shown, STOPS[0]))}
        onInput={({ currentTarget }) => (held.value = STOPS[currentTarget.valueAsNumber])}
        onChange={({ currentTarget }) => take(STOPS[currentTarget.valueAsNumber])}
      />
      <label class="input">
        <input
          type="number"
          min={3}
          aria-label="Most corners"
          value={shown}
          onChange={({ currentTarget }) => take(currentTarget.valueAsNumber)}
        />
        <span>corners</span>
      </label>
    </div>
  );
}

function Figures({ properties }: Boundary): VNode {
  const { areaKm2, addedAreaKm2, addedPercent, circle, sectors } = properties;
  if (circle === undefined || sectors === undefined) return <p class="hint wide">The zone has no area on this map.</p>;
  const save = (file: string) => () => attempt(() => saveZoneFile(file));
  return (
    <>
      <p class="wide" role="status" aria-label="The boundary">
        <b>{counted(properties.corners, "corner")}</b> hold {areaFigure(areaKm2)} km². That adds{" "}
        <b>{plain(addedPercent)}&nbsp;%</b> ({areaFigure(addedAreaKm2)} km²) to the zone.
      </p>
      <div class="row wide">
        <Button icon={FileText} look="primary" onClick={() => attempt(openZoneReport)}>
          Report
        </Button>
        <Button icon={Download} onClick={save("boundary.geojson")}>
          Boundary
        </Button>
        <Button icon={Download} onClick={save("boundary.csv")}>
          Schedule
        </Button>
      </div>
      <Fold title="As a circle, or by sector" note={`${rangeFigure(circle.radiusKm)} km`}>
        <p class="wide">
          The smallest circle is {rangeFigure(circle.radiusKm)} km round {placeText(circle.centre)}, and holds{" "}
          {areaFigure(circle.areaKm2)} km². These sectors, from {placeText(sectors.origin)}, hold{" "}
          {areaFigure(sectors.areaKm2)} km².
        </p>
        {sectors.radii.map(({ fromDeg, toDeg, radiusKm }) => (
          <p key={fromDeg} class="row spread">
            <span class="hint">
              {fromDeg}–{toDeg}°
            </span>
            {rangeFigure(radiusKm)} km
          </p>
        ))}
        <Button icon={Download} onClick={save("boundary-radii.csv")}>
          Radii
        </Button>
      </Fold>
    </>
  );
}

export function BoundarySection(): VNode {
  const [final, boundary, failure] = [finalResult.value, shownBoundary.value, boundaryFailure.value];
  return (
    <Section title="Boundary">
      <p class="hint wide">Polygons that hold the whole zone, with corners on whole seconds of arc.</p>
      <Slider />
      {final &&
        marksOf(final.summary, false).map(({ kind, label, text }) => (
          <p key={kind} class="alert caution wide">
            <span>
              <b>{label}.</b> {text} The boundary's files say so too.
            </span>
          </p>
        ))}
      {failure && <p class="fault wide">{failure.message.replace(/^boundary: t/, "T")}</p>}
      {(!final || isDrawing.value) && (
        <p class="hint wide" aria-busy>
          {final ? "Drawing the boundary…" : "It is drawn once the full zone is computed."}
        </p>
      )}
      {boundary && !isDrawing.value && !failure && <Figures {...boundary} />}
      <label class="switch wide">
        <input
          type="checkbox"
          checked={wantsBoundary.value}
          onChange={() => (wantsBoundary.value = !wantsBoundary.value)}
        />
        Show it on the map and in exports
      </label>
    </Section>
  );
}
