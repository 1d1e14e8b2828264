import { Crosshair, Pencil } from "lucide-preact";
import type { VNode } from "preact";
import { counted } from "../../server/study/figures.js";
import type { Caveat } from "../../terrain/caveat.js";
import { EFFECT_WORDS } from "../lib/caveats.js";
import { destination, pickedPlace } from "../lib/geometry.js";
import { isObject } from "../lib/key-path.js";
import { asOneFile, SHAPE_FILES } from "../lib/shape-files.js";
import { attempt } from "../state/notices.js";
import { type PlaceKey, placeKeyOf, placeRadar, pointsOf, radarPath, showRadar } from "../state/radars.js";
import { systemNumbered } from "../state/server.js";
import { study, written } from "../state/study.js";
import { parseFile } from "../state/uploads.js";
import { tool } from "../state/view.js";
import { Button, FileButton, Segments } from "../ui/buttons.js";
import { Fold, Section } from "../ui/containers.js";
import { AREA, ROUTE } from "./codecs.js";
import { faultAt } from "./field-frame.js";
import { Input } from "./fields.js";
import { HeightFields } from "./height-fields.js";
import { PositionFields } from "./position-fields.js";

const PLACES: [PlaceKey, string][] = [
  ["position", "Position"],
  ["route", "Route"],
  ["operatingArea", "Area"],
];

type ShapeKey = Exclude<PlaceKey, "position">;

/** A small shape at the radar, for someone who would rather type its points than draw them. */
function starterShape(index: number, key: ShapeKey): object {
  const from = pointsOf(index)[0] ?? [0, 0];
  const points = [[...from], ...[90, 30].map((azimuthDeg) => [...pickedPlace(...destination(from, azimuthDeg, 5))])];
  return key === "route"
    ? { type: "LineString", coordinates: points.slice(0, 2) }
    : { type: "Polygon", coordinates: [[...points, points[0]]] };
}

function ShapeFields({ index, shape }: { index: number; shape: ShapeKey }): VNode {
  const path = `${radarPath(index)}.${shape}`;
  const exists = study.value.radars[index][shape] !== undefined;
  // Read from the study as written, so that they show even while another field has a fault.
  const imported = [written(`${path}.importCaveats`)]
    .flat()
    .filter((one): one is Caveat => isObject(one) && typeof (one as Partial<Caveat>).message === "string");
  const place = (geometry: unknown): void => {
    tool.value = undefined;
    placeRadar(index, shape, geometry);
    showRadar(index);
  };
  return (
    <>
      <div class="row wide">
        {exists ? (
          <>
            <Button
              icon={Pencil}
              pressed={tool.value?.kind === shape && tool.value.editing === true}
              onClick={() => (tool.value = { kind: shape, editing: true })}
            >
              Edit
            </Button>
            <Button onClick={() => (tool.value = { kind: shape })}>Redraw</Button>
          </>
        ) : (
          <Button onClick={() => place(starterShape(index, shape))}>Type its points</Button>
        )}
        <FileButton
          accept={SHAPE_FILES}
          multiple
          onFiles={(files) =>
            attempt(async () => place(await parseFile(shape, await asOneFile(files))), "Reading the file…")
          }
        >
          Import
        </FileButton>
      </div>
      {imported.map(({ effect, message }) => (
        <p key={message} class="hint wide" role="status">
          <b>{EFFECT_WORDS[effect]}:</b> {message}
        </p>
      ))}
      {exists && (
        <Fold
          title="Points"
          note={faultAt(path) ? "have errors" : counted(pointsOf(index).length - (shape === "route" ? 0 : 1), "point")}
        >
          <Input
            path={path}
            label={shape === "route" ? "Latitude, longitude and, if you wish, altitude" : "Latitude, longitude"}
            codec={shape === "route" ? ROUTE : AREA}
          />
          <Input
            path={`${radarPath(index)}.spacingKm`}
            label="Spacing of sampled positions"
            unit="km"
            empty="automatic"
            wide
          />
        </Fold>
      )}
    </>
  );
}

export function PlaceFields({ index }: { index: number }): VNode {
  const radar = study.value.radars[index];
  const held = placeKeyOf(radar);
  const key = tool.value?.kind ?? held;
  const choose = (next: PlaceKey): void => {
    tool.value = next === "position" || next === held ? undefined : { kind: next };
    const [first = [0, 0]] = pointsOf(index);
    if (next === "position" && held !== next) placeRadar(index, next, pickedPlace(first[0], first[1]));
  };
  const picking = tool.value?.kind === "position";
  return (
    <Section title="Where it is">
      <div class="row wide">
        <Segments label="Kind of place" value={key} options={PLACES} onChoose={choose} />
        {key === "position" && (
          <Button
            icon={Crosshair}
            label="Place it by a click on the map"
            pressed={picking}
            onClick={() => (tool.value = picking ? undefined : { kind: "position" })}
          />
        )}
      </div>
      {key === "position" ? <PositionFields index={index} /> : <ShapeFields index={index} shape={key} />}
      <HeightFields parent={radarPath(index)} airborne={systemNumbered(radar.system)?.carrier === "air"} />
    </Section>
  );
}
