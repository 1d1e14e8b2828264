import { INLAND, SEA } from "../../../terrain/surface.js";
import { LevelBullington, type RayProfile } from "../bullington-sweep.js";
import { CLUTTER_FREE_KM } from "../bullington.js";
import { ANOMALOUS_RADIUS_KM, type Medium } from "./conditions.js";
import { LengthTerms, PathRecord } from "./path-record.js";

/** What one pass over a profile finds. Slopes are in metres per step, and each pair is for the two Earths. */
interface Horizons {
  rxSlopes: [median: number, anomalous: number];
  txSlopes: [median: number, anomalous: number];
  /** The points that give the median slopes. */
  rxIndex: number;
  txIndex: number;
  /** On a flat Earth: the slopes, and the most by which a point is over the sight line. */
  rxFlatSlope: number;
  txFlatSlope: number;
  obstacleM: number;
}

/** All that depends on the antennas' altitudes and the Earth's radius, but not on the frequency. */
interface View extends Horizons {
  txAltitudeM: number;
  rxAltitudeM: number;
  medianRadiusKm: number;
  lineOfSight: boolean;
  slopeExcess: number;
  roughnessM: number;
  /** For each Earth, the Bullington ν at a wavelength of 1 m. */
  unitNu: number[];
}

let inverses = new Float64Array(0);

/** 1/i at each index up to `steps`. To multiply is much quicker than to divide. */
function inversesTo(steps: number): Float64Array {
  if (inverses.length <= steps) inverses = Float64Array.from({ length: 2 * steps }, (_, i) => 1 / i);
  return inverses;
}

/**
 * What `analyseProfile` gives, for an evenly spaced profile from the receiver to the transmitter. It reads the points
 * twice in all, and not again for another frequency or time percentage.
 */
export class EvenPath {
  private readonly steps: number;
  private readonly lengthTerms: LengthTerms;
  /** In steps from the receiver: where the first sea starts, and where the last ends. */
  private seaFrom: number = Infinity;
  private seaTo: number = -Infinity;
  private seaSteps: number = 0;
  private longestLand: number = 0;
  private longestInland: number = 0;
  /** The sums v1 and v2 of Attachment 2, from the receiver. */
  private readonly v1: number;
  private readonly v2: number;
  private view?: View;

  constructor(
    private readonly profile: RayProfile,
    private readonly stepKm: number,
    private readonly latitudeDeg: number,
  ) {
    const { heightsM, zones } = profile;
    const steps = (this.steps = heightsM.length - 1);
    this.lengthTerms = new LengthTerms(steps * stepKm);
    let sumM = 0;
    let momentM = 0;
    let [from, landFrom] = [0, 0];
    for (let i = 0; i <= steps;) {
      const zone = zones[i];
      for (; i <= steps && zones[i] === zone; i++) {
        sumM += heightsM[i];
        momentM += i * heightsM[i];
      }
      // Zones change halfway between points.
      const to = Math.min(steps, i - 0.5);
      if (zone === SEA) {
        this.seaFrom = Math.min(this.seaFrom, from);
        this.seaSteps += to - from;
        landFrom = this.seaTo = to;
      } else this.longestLand = Math.max(this.longestLand, to - landFrom);
      if (zone === INLAND) this.longestInland = Math.max(this.longestInland, to - from);
      from = to;
    }
    this.v1 = stepKm * (2 * sumM - heightsM[0] - heightsM[steps]);
    this.v2 = stepKm * stepKm * (6 * momentM + heightsM[0] - (3 * steps + 1) * heightsM[steps]);
  }

  record(medium: Medium, txAltitudeM: number, rxAltitudeM: number): PathRecord {
    const { steps, stepKm } = this;
    const { medianRadiusKm, wavelengthM } = medium;
    const path = new PathRecord(medium.conditions, this.lengthTerms);
    const { tx, rx } = path;
    path.distanceKm = steps * stepKm;
    tx.groundM = this.profile.heightsM[steps];
    rx.groundM = this.profile.heightsM[0];
    tx.altitudeM = txAltitudeM;
    rx.altitudeM = rxAltitudeM;
    path.seaFraction = this.seaSteps / steps;
    tx.coastKm = (steps - this.seaTo) * stepKm;
    rx.coastKm = this.seaFrom * stepKm;
    path.climate.setStretches(this.longestLand * stepKm, this.longestInland * stepKm);
    path.climate.setPlace(this.latitudeDeg, path.seaFraction);
    path.fitSurface(rx, tx, this.v1, this.v2);

    let { view } = this;
    if (view?.txAltitudeM !== txAltitudeM || view.rxAltitudeM !== rxAltitudeM || view.medianRadiusKm !== medianRadiusKm)
      view = this.view = this.viewOf(path, medianRadiusKm);
    const sightSlope = (txAltitudeM - rxAltitudeM) / steps;
    const fallM = this.dropM(medianRadiusKm) * steps;
    path.lineOfSight = view.lineOfSight;
    tx.elevationMrad = 1000 * Math.atan((view.lineOfSight ? -sightSlope - fallM : view.txSlopes[0]) / (1000 * stepKm));
    rx.elevationMrad = 1000 * Math.atan((view.lineOfSight ? sightSlope - fallM : view.rxSlopes[0]) / (1000 * stepKm));
    tx.horizonKm = (steps - view.txIndex) * stepKm;
    rx.horizonKm = view.rxIndex * stepKm;
    path.horizonsKm = tx.horizonKm + rx.horizonKm;
    path.slopeExcess = view.slopeExcess;
    path.roughnessM = view.roughnessM;
    if (view.obstacleM <= 0) path.setClearances(0, 0);
    else path.setClearances(view.obstacleM, (view.txFlatSlope + sightSlope) / (view.txFlatSlope + view.rxFlatSlope));
    for (let earth = 0; earth < 2; earth++) {
      const level = new LevelBullington(stepKm, earth === 0 ? medianRadiusKm : ANOMALOUS_RADIUS_KM, wavelengthM);
      path.terrainNu[earth] = view.unitNu[earth] / Math.sqrt(wavelengthM);
      path.smoothNu[earth] = level.nu(steps, path.rxClearanceM, path.txClearanceM);
    }
    return path;
  }

  /** How far an Earth falls under its tangent in one step. */
  private dropM(radiusKm: number): number {
    return (500 * this.stepKm * this.stepKm) / radiusKm;
  }

  private viewOf({ tx, rx }: PathRecord, medianRadiusKm: number): View {
    const { steps, stepKm } = this;
    const { heightsM } = this.profile;
    const dropsM = [this.dropM(medianRadiusKm), this.dropM(ANOMALOUS_RADIUS_KM)];
    const sightSlope = (tx.altitudeM - rx.altitudeM) / steps;
    const bare = horizonsOf(heightsM, rx.altitudeM, tx.altitudeM, dropsM[0], dropsM[1]);
    const slopeExcess = (bare.txSlopes[0] + dropsM[0] * steps + sightSlope) / stepKm;
    const lineOfSight = slopeExcess <= 0;
    const bareEdge = lineOfSight ? nearestEdge(heightsM, rx.altitudeM, sightSlope, dropsM[0]) : undefined;
    const rxIndex = bareEdge?.index ?? bare.rxIndex;
    const txIndex = bareEdge?.index ?? bare.txIndex;

    const coveredM = this.coveredM();
    const covered =
      coveredM === heightsM ? bare : horizonsOf(coveredM, rx.altitudeM, tx.altitudeM, dropsM[0], dropsM[1]);
    const unitNu = dropsM.map((dropM, earth) => {
      const rxExcess = covered.rxSlopes[earth] + dropM * steps - sightSlope;
      const txExcess = covered.txSlopes[earth] + dropM * steps + sightSlope;
      const scale = (0.002 * steps) / stepKm;
      if (txExcess > 0) return Math.sqrt(scale * Math.max(0, rxExcess) * txExcess); // (19), (20)
      const edge = earth === 0 && covered === bare ? bareEdge! : nearestEdge(coveredM, rx.altitudeM, sightSlope, dropM);
      return -Math.sqrt(scale * edge.clearance); // (16)
    });

    const surfaceSlope = (tx.ductSurfaceM - rx.ductSurfaceM) / steps;
    let highestM = -Infinity;
    for (let i = Math.min(rxIndex, txIndex), last = Math.max(rxIndex, txIndex); i <= last; i++)
      if (heightsM[i] - surfaceSlope * i > highestM) highestM = heightsM[i] - surfaceSlope * i;
    return {
      txAltitudeM: tx.altitudeM,
      rxAltitudeM: rx.altitudeM,
      medianRadiusKm,
      rxSlopes: bare.rxSlopes,
      txSlopes: bare.txSlopes,
      rxIndex,
      txIndex,
      rxFlatSlope: bare.rxFlatSlope,
      txFlatSlope: bare.txFlatSlope,
      obstacleM: bare.obstacleM,
      lineOfSight,
      slopeExcess,
      roughnessM: highestM - rx.ductSurfaceM,
      unitNu,
    };
  }

  /** The ground with its clutter, except beside the antennas. */
  private coveredM(): Float64Array {
    const { heightsM, clutterM } = this.profile;
    if (clutterM === undefined) return heightsM;
    const coveredM = heightsM.slice();
    const first = Math.ceil(CLUTTER_FREE_KM / this.stepKm);
    for (let i = first; i <= this.steps - first; i++) coveredM[i] += clutterM[i];
    return coveredM;
  }
}

/** In a tie, each antenna's horizon is the point nearer to it. */
function horizonsOf(heightsM: Float64Array, rxM: number, txM: number, medianM: number, anomalousM: number): Horizons {
  const steps = heightsM.length - 1;
  const inverse = inversesTo(steps);
  const sightSlope = (txM - rxM) / steps;
  // Plain numbers, since this loop is the most of a long review.
  let rxFlatSlope = -Infinity;
  let rxMedian = -Infinity;
  let rxAnomalous = -Infinity;
  let txFlatSlope = -Infinity;
  let txMedian = -Infinity;
  let txAnomalous = -Infinity;
  let obstacleM = -Infinity;
  let rxIndex = 0;
  let txIndex = 0;
  for (let i = 1; i < steps; i++) {
    const overM = heightsM[i] - rxM;
    const fromRx = overM * inverse[i];
    // The Earth's curve lowers later points more, so only a flat Earth's horizon so far can be a round one's.
    if (fromRx > rxFlatSlope) {
      rxFlatSlope = fromRx;
      if (fromRx - anomalousM * i > rxAnomalous) rxAnomalous = fromRx - anomalousM * i;
      if (fromRx - medianM * i > rxMedian) {
        rxMedian = fromRx - medianM * i;
        rxIndex = i;
      }
    }
    if (overM - sightSlope * i > obstacleM) obstacleM = overM - sightSlope * i;
    const fromTx = (heightsM[steps - i] - txM) * inverse[i];
    if (fromTx > txFlatSlope) {
      txFlatSlope = fromTx;
      if (fromTx - anomalousM * i > txAnomalous) txAnomalous = fromTx - anomalousM * i;
      if (fromTx - medianM * i > txMedian) {
        txMedian = fromTx - medianM * i;
        txIndex = steps - i;
      }
    }
  }
  return {
    rxSlopes: [rxMedian, rxAnomalous],
    txSlopes: [txMedian, txAnomalous],
    rxIndex,
    txIndex,
    rxFlatSlope,
    txFlatSlope,
    obstacleM,
  };
}

/** In line of sight, the point with the greatest ν. Its `clearance` is in proportion to ν². */
function nearestEdge(
  heightsM: Float64Array,
  rxM: number,
  sightSlope: number,
  dropM: number,
): { index: number; clearance: number } {
  const steps = heightsM.length - 1;
  const inverse = inversesTo(steps);
  let index = 1;
  let clearance = Infinity;
  for (let i = 1; i < steps; i++) {
    const underM = rxM + i * (sightSlope - dropM * (steps - i)) - heightsM[i];
    const here = underM * underM * inverse[i] * inverse[steps - i];
    if (here >= clearance) continue;
    clearance = here;
    index = i;
  }
  return { index, clearance };
}
