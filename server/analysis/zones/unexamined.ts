import { RADIANS_PER_DEGREE } from "../../../terrain/geodesy.js";
import { log10 } from "../../propagation/fast-math.js";
import { latitudeAt, longitudeAt, NO_DATA, type Raster } from "../raster/grid.js";
import type { Plan } from "./plan.js";
import { sightKm } from "./reach.js";

const EARTH_KM = 6371;

export interface RimEirp {
  /** The lowest allowed anywhere from the rim on. */
  maxEirpDbm: number;
  /** The same for a cap that eases with distance, as it stands at the rim. */
  easingEirpDbm: number;
}

/**
 * A cell can have a value from one radar, or one position, and lie beyond the rays of another. There the allowed EIRP is
 * held to the lowest at the ends of those rays, plus half the spreading beyond them, since multipath and the gains may grow.
 * Changes the raster in place.
 */
export function capBeyondRays(eirp: Raster, { platform, stances, radiusKm, channel }: Plan, rim: RimEirp): void {
  const { grid, values } = eirp;
  const [longitude, latitude] = platform.centre.map((degrees) => degrees * RADIANS_PER_DEGREE);
  const fromCentreKm = (lambda: number, phi: number): number =>
    2 *
    EARTH_KM *
    Math.sqrt(
      Math.sin((phi - latitude) / 2) ** 2 +
        Math.cos(phi) * Math.cos(latitude) * Math.sin((lambda - longitude) / 2) ** 2,
    );
  const roamKm = stances.list.reduce(
    (far, { position }) =>
      Math.max(far, fromCentreKm(position[0] * RADIANS_PER_DEGREE, position[1] * RADIANS_PER_DEGREE)),
    0,
  );
  const { transmitter } = channel;
  const farthestKm = roamKm + sightKm(platform, "altitudeM" in transmitter ? transmitter.altitudeM : undefined);
  const halfSines2 = Float64Array.from(
    { length: grid.width },
    (_, column) => Math.sin((longitudeAt(grid, column) * RADIANS_PER_DEGREE - longitude) / 2) ** 2,
  );
  for (let row = 0; row < grid.height; row++) {
    const phi = latitudeAt(grid, row) * RADIANS_PER_DEGREE;
    const [alongMeridian, cosines] = [Math.sin((phi - latitude) / 2) ** 2, Math.cos(phi) * Math.cos(latitude)];
    for (let column = 0, at = row * grid.width; column < grid.width; column++, at++) {
      if (values[at] === NO_DATA || values[at] <= rim.maxEirpDbm) continue;
      const km = 2 * EARTH_KM * Math.sqrt(alongMeridian + cosines * halfSines2[column]);
      // The sphere is up to 1 part in 150 out.
      if (km + roamKm < 0.99 * radiusKm || km > farthestKm) continue;
      const easedDbm = rim.easingEirpDbm + 10 * log10(Math.max(1, (km - roamKm) / radiusKm));
      values[at] = Math.min(values[at], Math.max(rim.maxEirpDbm, easedDbm));
    }
  }
}

/** Empties, in place, the cells that `cut` marks on the same grid; but not those that `known` has over a level. */
export function blankBehindGaps({ values }: Raster, cut: Raster, known?: { raster: Raster; overDb: number }): void {
  for (let i = 0; i < values.length; i++) {
    if (cut.values[i] > 0 && !(known !== undefined && known.raster.values[i] > known.overDb)) values[i] = NO_DATA;
  }
}
