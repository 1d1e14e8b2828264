import { type Air, gasAttenuationDbPerKm, vapourPressureHpa } from "../p676.js";

/** a0 and ae: the Earth's true and effective radius. */
export const TRUE_RADIUS_KM = 6371;
export const EFFECTIVE_RADIUS_KM = 9257;

/** No ray goes higher: the horizon rays of the longest path cross at 27 km. */
const TOP_KM = 30;
const CELLS_PER_KM = 50;
const CELLS = TOP_KM * CELLS_PER_KM;

/** The mean annual global atmosphere of P.835. P.528 takes its total pressure as the dry one. */
export function standardAir(heightKm: number): Air {
  const geopotentialKm = (6356.766 * heightKm) / (6356.766 + heightKm); // (1a)
  let temperatureK = 216.65;
  let dryPressureHpa: number;
  if (geopotentialKm <= 11) {
    temperatureK = 288.15 - 6.5 * geopotentialKm;
    dryPressureHpa = 1013.25 * (temperatureK / 288.15) ** (34.1632 / 6.5);
  } else if (geopotentialKm <= 20) {
    dryPressureHpa = 226.3226 * Math.exp((-34.1632 * (geopotentialKm - 11)) / 216.65);
  } else {
    temperatureK += geopotentialKm - 20;
    dryPressureHpa = 54.7498 * (216.65 / temperatureK) ** 34.1632;
  }
  const vapourHpa = vapourPressureHpa(7.5 * Math.exp(-heightKm / 2), temperatureK); // (6)
  return { temperatureK, dryPressureHpa, vapourPressureHpa: Math.max(vapourHpa, 2e-6 * dryPressureHpa) }; // (8)
}

/** n − 1. */
function refractivity(heightKm: number): number {
  const { temperatureK, dryPressureHpa, vapourPressureHpa } = standardAir(heightKm);
  return (1e-6 * (77.6 * dryPressureHpa + vapourPressureHpa * (72 + 3.75e5 / temperatureK))) / temperatureK;
}

/** The coefficients of the parabola through values at 0, ½ and 1. */
function parabola(start: number, middle: number, end: number): [number, number, number] {
  return [start, 4 * middle - 3 * start - end, 2 * (start + end) - 4 * middle];
}

// A parabola for each cell: horizons depend on the slope of n, and linear interpolation would move them by metres.
const REFRACTIVITY = new Float64Array(3 * CELLS);
for (let cell = 0; cell < CELLS; cell++) {
  const at = (share: number): number => refractivity((cell + share) / CELLS_PER_KM);
  REFRACTIVITY.set(parabola(at(0), at(0.5), at(1)), 3 * cell);
}

export function refractiveIndex(heightKm: number): number {
  const place = heightKm * CELLS_PER_KM;
  const cell = place | 0;
  const t = place - cell;
  return 1 + REFRACTIVITY[3 * cell] + t * (REFRACTIVITY[3 * cell + 1] + t * REFRACTIVITY[3 * cell + 2]);
}

/** −dn/dh: the curvature of a level ray. */
export function rayCurvaturePerKm(heightKm: number): number {
  const place = heightKm * CELLS_PER_KM;
  const cell = place | 0;
  return -CELLS_PER_KM * (REFRACTIVITY[3 * cell + 1] + 2 * (place - cell) * REFRACTIVITY[3 * cell + 2]);
}

/** γ against height at one frequency. P.676 is computed every 500 m, and ln γ is interpolated by parabolas. */
export class GasProfile {
  private readonly dbPerKm = new Float64Array(CELLS + 1);

  constructor(frequencyGhz: number) {
    const logAt = (heightKm: number): number => Math.log(gasAttenuationDbPerKm(frequencyGhz, standardAir(heightKm)));
    for (let km = 0, end = logAt(0); km < TOP_KM; km++) {
      const [start, linear, quadratic] = parabola(end, logAt(km + 0.5), (end = logAt(km + 1)));
      for (let i = 0; i <= CELLS_PER_KM; i++) {
        const t = i / CELLS_PER_KM;
        this.dbPerKm[km * CELLS_PER_KM + i] = Math.exp(start + t * (linear + t * quadratic));
      }
    }
  }

  attenuationDbPerKm(heightKm: number): number {
    const place = heightKm * CELLS_PER_KM;
    const cell = place | 0;
    return this.dbPerKm[cell] + (place - cell) * (this.dbPerKm[cell + 1] - this.dbPerKm[cell]);
  }
}
