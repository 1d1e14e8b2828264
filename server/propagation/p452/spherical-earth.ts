import { exp, ln, log10 } from "../fast-math.js";

/** The first term of the residue series over one kind of ground, on one Earth. P.452-18 eqs. (30) to (37). */
class FirstTerm {
  private readonly perKm: number;
  private readonly perM: number;
  private readonly leastHeightGainDb: number;

  constructor(ground: Ground, radiusKm: number) {
    const cubeRootRadius = exp(ln(radiusKm) / 3);
    const admittance = ground.admittance / cubeRootRadius; // K, (30)
    const squared = admittance * admittance;
    const beta = (1 + squared * (1.6 + 0.67 * squared)) / (1 + squared * (4.5 + 1.53 * squared)); // (31)
    this.perKm = (21.88 * beta * ground.cubeRootFrequency) / (cubeRootRadius * cubeRootRadius); // (32)
    this.perM = (0.9575 * beta * beta * ground.cubeRootFrequency ** 2) / cubeRootRadius; // (33), (36)
    this.leastHeightGainDb = 2 + 20 * log10(admittance);
  }

  lossDb(span: SmoothSpan): number {
    const x = this.perKm * span.distanceKm;
    const lnX = ln(x);
    const distanceDb =
      x >= 1.6 ? 11 + 10 * Math.LOG10E * lnX - 17.6 * x : -20 * Math.LOG10E * lnX - 5.6488 * exp(1.425 * lnX); // (34)
    return -distanceDb - this.heightGainDb(span.txClearanceM) - this.heightGainDb(span.rxClearanceM); // (37)
  }

  /** Eq. (35). */
  private heightGainDb(heightM: number): number {
    const z = this.perM * heightM;
    const gainDb = z > 2 ? 17.6 * Math.sqrt(z - 1.1) - 5 * log10(z - 1.1) - 8 : 20 * log10(z + 0.1 * z * z * z);
    return gainDb > this.leastHeightGainDb ? gainDb : this.leastHeightGainDb;
  }
}

interface Ground {
  /** K on an Earth of radius 1 km. */
  admittance: number;
  cubeRootFrequency: number;
}

function groundOf(permittivity: number, siemensPerM: number, frequencyGhz: number, vertical: boolean): Ground {
  const cubeRootFrequency = Math.cbrt(frequencyGhz);
  const conduction = (18 * siemensPerM) / frequencyGhz;
  const horizontal = 0.036 / cubeRootFrequency / Math.sqrt(Math.hypot(permittivity - 1, conduction)); // (30a)
  return { admittance: vertical ? horizontal * Math.hypot(permittivity, conduction) : horizontal, cubeRootFrequency };
}

/** Two antennas over the smooth surface fitted to a profile. */
export interface SmoothSpan {
  distanceKm: number;
  txClearanceM: number;
  rxClearanceM: number;
  seaFraction: number;
}

/** Diffraction round a smooth Earth at one frequency, for a few effective radii known beforehand. */
export class SphericalEarth {
  readonly land: Ground;
  readonly sea: Ground;
  private readonly wavelengthM: number;
  private readonly landTerms: FirstTerm[];
  private readonly seaTerms: FirstTerm[];

  constructor(
    frequencyGhz: number,
    vertical: boolean,
    private readonly radiiKm: readonly number[],
  ) {
    this.wavelengthM = 0.2998 / frequencyGhz;
    this.land = groundOf(22, 0.003, frequencyGhz, vertical);
    this.sea = groundOf(80, 5, frequencyGhz, vertical);
    this.landTerms = radiiKm.map((radiusKm) => new FirstTerm(this.land, radiusKm));
    this.seaTerms = radiiKm.map((radiusKm) => new FirstTerm(this.sea, radiusKm));
  }

  /** Ldsph, P.452-18 section 4.2.2, on the Earth `radiiKm[earth]`. */
  lossDb(span: SmoothSpan, earth: number): number {
    const horizons = Math.sqrt(span.txClearanceM) + Math.sqrt(span.rxClearanceM);
    const grazingRadiusKm = (500 * span.distanceKm * span.distanceKm) / (horizons * horizons); // (27)
    const radiusKm = this.radiiKm[earth];
    if (grazingRadiusKm >= radiusKm) return mixedLossDb(this.landTerms[earth], this.seaTerms[earth], span); // (23)

    const obstructed = 1 - this.clearanceRatio(span, radiusKm);
    if (obstructed < 0) return 0;
    const [land, sea] = [new FirstTerm(this.land, grazingRadiusKm), new FirstTerm(this.sea, grazingRadiusKm)];
    return obstructed * Math.max(0, mixedLossDb(land, sea, span)); // (28)
  }

  /** hse/hreq: the ray's least clearance, divided by the clearance needed for no loss. Eqs. (24) to (26). */
  private clearanceRatio({ distanceKm, txClearanceM, rxClearanceM }: SmoothSpan, radiusKm: number): number {
    const c = (txClearanceM - rxClearanceM) / (txClearanceM + rxClearanceM);
    const m = (250 * distanceKm * distanceKm) / (radiusKm * (txClearanceM + rxClearanceM));
    const scale = Math.sqrt((m + 1) / (3 * m));
    const b = 2 * scale * Math.cos((Math.PI + Math.acos((1.5 * c) / (scale * (m + 1)))) / 3);
    const fromTxKm = (distanceKm * (1 + b)) / 2;
    const fromRxKm = distanceKm - fromTxKm;
    const clearanceM =
      ((txClearanceM - (500 * fromTxKm * fromTxKm) / radiusKm) * fromRxKm +
        (rxClearanceM - (500 * fromRxKm * fromRxKm) / radiusKm) * fromTxKm) /
      distanceKm;
    return clearanceM / (17.456 * Math.sqrt((fromTxKm * fromRxKm * this.wavelengthM) / distanceKm));
  }
}

/** Eq. (29). */
function mixedLossDb(land: FirstTerm, sea: FirstTerm, span: SmoothSpan): number {
  const { seaFraction } = span;
  const landDb = seaFraction < 1 ? land.lossDb(span) : 0;
  const seaDb = seaFraction > 0 ? sea.lossDb(span) : 0;
  return seaFraction * seaDb + (1 - seaFraction) * landDb;
}
