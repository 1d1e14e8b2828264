import { rounded, wrapped } from "../analysis/wording.js";
import type { Zones } from "../analysis/zones/zones.js";
import { csvOf } from "./csv.js";

/** For each radar and whole degree of azimuth, the distance beyond which no site breaks the criterion. */
export function separationCsvOf({ radars, cellM }: Zones): string {
  const rows = radars.flatMap(({ plan, exclusion, separationKm, ground }) => {
    const { radar, centre, moving } = plan.platform;
    const [longitude, latitude] = wrapped(centre).map((degrees) => rounded(degrees, 7));
    // Only round a fixed radar on whole terrain is the map's edge a circle.
    const edgeKm = moving || (plan.stopAtGaps && ground.missingLand) ? 0 : plan.radiusKm - cellM / 1000;
    return separationKm.map((km, azimuthDeg) => [
      ...[radar.name, azimuthDeg, Math.ceil(1000 * km) / 1000],
      ...[exclusion.truncated && km >= edgeKm, longitude, latitude],
    ]);
  });
  return csvOf(["radar", "azimuth_deg", "separation_km", "truncated", "from_longitude", "from_latitude"], rows);
}
