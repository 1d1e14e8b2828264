import { rounded } from "../../terrain/numbers.js";
import { wrapped } from "../analysis/scene/wording.js";
import type { Zones } from "../analysis/zones/zones.js";
import { csvOf } from "./csv.js";
import { transmitterText } from "./report/parts/station-text.js";

/**
 * For each radar and whole degree of azimuth, the distance beyond which no site breaks the criterion. Where `truncated`
 * is true, the real distance may be greater.
 */
export function separationCsvOf({ radars, study }: Zones): string {
  const transmitter = transmitterText(study.transmitter);
  const rows = radars.flatMap((zone) => {
    const { radar, centre } = zone.plan.platform;
    const from = wrapped(centre).map((degrees) => rounded(degrees, 7));
    return zone.separationKm.map((km, azimuthDeg) => [
      radar.name,
      azimuthDeg,
      Math.ceil(1000 * km) / 1000,
      zone.openAzimuths[azimuthDeg],
      ...from,
      transmitter,
    ]);
  });
  return csvOf(
    ["radar", "azimuth_deg", "separation_km", "truncated", "from_longitude", "from_latitude", "transmitter"],
    rows,
  );
}
