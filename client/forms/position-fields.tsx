import type { VNode } from "preact";
import { boundsOf, isPlace } from "../lib/geometry.js";
import { type Axis, parseAngle, parsePlace } from "../lib/parse.js";
import { parseDecimal } from "../lib/units.js";
import { radarPath } from "../state/radars.js";
import { edit, written } from "../state/study.js";
import { framing } from "../state/view.js";
import { useTyping } from "../ui/use-typing.js";
import { NUMBER, shownAs } from "./codecs.js";
import { faultAt, FieldFrame } from "./field-frame.js";

const NEAR_DEG = 3;

const ADVICE = {
  latitude: "Type up to 90°, such as 37.5 or 37°30′ N.",
  longitude: "Type up to 180°, such as -104.8 or 104°48′ W.",
};

function AngleField({ index, axis }: { index: number; axis: Axis }): VNode {
  const path = `${radarPath(index)}.position`;
  const at = axis === "longitude" ? 0 : 1;
  const [longitude, latitude] = [written(`${path}[0]`) ?? "", written(`${path}[1]`) ?? ""];
  const value = [longitude, latitude][at];
  const typing = useTyping(shownAs(NUMBER, value), (text) => {
    const angle = parseAngle(String(parseDecimal(text) ?? text), axis);
    // Latitude and longitude may be pasted together into the latitude field.
    const whole = angle === undefined && axis === "latitude" ? parsePlace(text) : undefined;
    const position = whole ?? [longitude, latitude].with(at, angle ?? text);
    edit({ [path]: position });
    // If the previous position is near, keep it in view too, so that the user can see the move.
    const left = [longitude, latitude];
    if (!isPlace(position)) return;
    const near = isPlace(left) && Math.hypot(left[0] - position[0], left[1] - position[1]) < NEAR_DEG;
    framing.value = { bounds: boundsOf(near ? [position, left] : [position]), ifHidden: true };
  });
  const fault = typeof value === "string" ? ADVICE[axis] : axis === "latitude" ? faultAt(path, true) : undefined;
  return (
    <FieldFrame path={`${path}[${at}]`} label={axis === "latitude" ? "Latitude" : "Longitude"} fault={fault}>
      {(control) => (
        <div class="input" title="Decimal degrees, or degrees, minutes and seconds">
          <input {...control} {...typing} type="text" spellcheck={false} autocomplete="off" />
          <span aria-hidden="true">°</span>
        </div>
      )}
    </FieldFrame>
  );
}

export function PositionFields({ index }: { index: number }): VNode {
  return (
    <>
      <AngleField index={index} axis="latitude" />
      <AngleField index={index} axis="longitude" />
    </>
  );
}
