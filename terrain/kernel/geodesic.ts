// What `Track.lay` does, several times as fast: its knots come from integrating the geodesic's own equations.
import { pair } from "./pairs";

const EQUATOR_RADIUS_KM: f64 = 6378.137;
const FLATTENING: f64 = 1 / 298.257223563;
const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2 - FLATTENING);
const DEGREES_PER_RADIAN: f64 = 180 / Math.PI;
const PIECE_KM: f64 = 25;

// The last knot. Latitude and azimuth are also kept as sine and cosine, so that a step needs no trigonometry.
let longitudeDeg: f64 = 0;
let latitudeDeg: f64 = 0;
let backAzimuthDeg: f64 = 0;
let latitude: v128 = f64x2(0, 0);
let azimuth: v128 = f64x2(0, 0);
// In radians per kilometre, at the place last given to `findRates`.
let northRate: f64 = 0;
let eastRate: f64 = 0;
let turnRate: f64 = 0;

/** A sine and cosine, after a small angle is added. */
function turned(angle: v128, by: f64): v128 {
  const by2 = by * by;
  const sine = by * (1 - by2 * (1 / 6.0 - by2 / 120));
  const along = f64x2.mul(angle, f64x2.splat(1 - by2 * (0.5 - by2 / 24)));
  return f64x2.add(along, f64x2.mul(f64x2.shuffle(angle, angle, 1, 0), pair(sine, -sine)));
}

/** At the place `km` past the last knot, if the last rates hold all the way. */
function findRates(km: f64): void {
  const here = turned(latitude, km * northRate);
  const heading = turned(azimuth, km * turnRate);
  const sine = f64x2.extract_lane(here, 0);
  const flattening = 1 - ECCENTRICITY_SQUARED * sine * sine;
  const perKm = sqrt(flattening) * (1 / EQUATOR_RADIUS_KM);
  northRate = f64x2.extract_lane(heading, 1) * perKm * flattening * (1 / (1 - ECCENTRICITY_SQUARED));
  eastRate = (f64x2.extract_lane(heading, 0) * perKm) / f64x2.extract_lane(here, 1);
  turnRate = eastRate * sine;
}

/** One step of the classical Runge–Kutta method. */
function advance(km: f64): void {
  let north: f64 = 0;
  let east: f64 = 0;
  let turn: f64 = 0;
  for (let stage = 0; stage < 4; stage++) {
    findRates(stage === 0 ? 0 : stage === 3 ? km : km / 2);
    const weightKm = km * (stage === 0 || stage === 3 ? 1 / 6.0 : 1 / 3.0);
    north += weightKm * northRate;
    east += weightKm * eastRate;
    turn += weightKm * turnRate;
  }
  latitude = turned(latitude, north);
  azimuth = turned(azimuth, turn);
  longitudeDeg += east * DEGREES_PER_RADIAN;
  latitudeDeg += north * DEGREES_PER_RADIAN;
  backAzimuthDeg += turn * DEGREES_PER_RADIAN;
}

function fillParabola(out: usize, steps: i32, count: i32, near: f64, middle: f64, far: f64): void {
  const linear = f64x2.splat((4 * middle - 3 * near - far) / steps);
  const quadratic = f64x2.splat((2 * (near + far) - 4 * middle) / (<f64>steps * steps));
  let indices = f64x2(0, 1);
  for (const end = out + 8 * count; out < end; out += 16) {
    v128.store(out, f64x2.add(f64x2.splat(near), f64x2.mul(indices, f64x2.add(linear, f64x2.mul(indices, quadratic)))));
    indices = f64x2.add(indices, f64x2(2, 2));
  }
}

/** A place does not depend on `count`. The sines and cosines are those of the start's latitude and azimuth. */
export function layGeodesic(
  longitudes: usize,
  latitudes: usize,
  backAzimuths: usize,
  count: i32,
  stepKm: f64,
  startLongitudeDeg: f64,
  startLatitudeDeg: f64,
  azimuthDeg: f64,
  latitudeSine: f64,
  latitudeCosine: f64,
  azimuthSine: f64,
  azimuthCosine: f64,
): void {
  longitudeDeg = startLongitudeDeg;
  latitudeDeg = startLatitudeDeg;
  backAzimuthDeg = azimuthDeg + 180;
  latitude = pair(latitudeSine, latitudeCosine);
  azimuth = pair(azimuthSine, azimuthCosine);
  northRate = turnRate = 0;
  for (let first = 0; first < count;) {
    // Meridians converge faster near a pole, so the pieces shorten there.
    const steps = max(1, <i32>((PIECE_KM * f64x2.extract_lane(latitude, 1)) / stepKm));
    const nearLongitudeDeg = longitudeDeg;
    const nearLatitudeDeg = latitudeDeg;
    const nearAzimuthDeg = backAzimuthDeg;
    advance((steps * stepKm) / 2);
    const middleLongitudeDeg = longitudeDeg;
    const middleLatitudeDeg = latitudeDeg;
    const middleAzimuthDeg = backAzimuthDeg;
    advance((steps * stepKm) / 2);
    const some = min(steps, count - first);
    fillParabola(longitudes + 8 * first, steps, some, nearLongitudeDeg, middleLongitudeDeg, longitudeDeg);
    fillParabola(latitudes + 8 * first, steps, some, nearLatitudeDeg, middleLatitudeDeg, latitudeDeg);
    fillParabola(backAzimuths + 8 * first, steps, some, nearAzimuthDeg, middleAzimuthDeg, backAzimuthDeg);
    first += some;
  }
}
