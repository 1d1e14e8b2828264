import { INLAND, SEA } from "../../../terrain/surface.js";
import { bullingtonPoint, withClutter } from "../bullington.js";
import { ANOMALOUS_RADIUS_KM, type Medium } from "./conditions.js";
import { LengthTerms, PathRecord } from "./path-record.js";

/** A terrain profile from the transmitter to the receiver, with surface codes for its zones. */
export interface CodedProfile {
  distancesKm: ArrayLike<number>;
  heightsM: ArrayLike<number>;
  clutterM?: ArrayLike<number>;
  zones: ArrayLike<number>;
}

export interface Siting {
  txHeightM: number;
  rxHeightM: number;
  /** The latitude of the path's centre. */
  latitudeDeg: number;
  /** Over land to the coast, along the path. Default: read from the profile's zones. */
  txCoastKm?: number;
  rxCoastKm?: number;
}

/** Path-profile analysis, point by point (P.452-18 Attachment 2). `RaySweep` and `EvenPath` are tested against this function. */
export function analyseProfile(medium: Medium, profile: CodedProfile, siting: Siting): PathRecord {
  const { distancesKm, heightsM } = profile;
  const last = distancesKm.length - 1;
  const path = new PathRecord(medium.conditions, new LengthTerms(distancesKm[last]));
  path.distanceKm = distancesKm[last];
  path.tx.groundM = heightsM[0];
  path.rx.groundM = heightsM[last];
  path.tx.altitudeM = heightsM[0] + siting.txHeightM;
  path.rx.altitudeM = heightsM[last] + siting.rxHeightM;

  findClimate(path, profile, siting);
  const horizonIndices = findHorizons(path, medium, profile);
  fitSmoothSurface(path, profile);
  findRoughness(path, profile, horizonIndices);
  findDiffractionParameters(path, medium, profile);
  return path;
}

/** The unbroken stretches whose zones pass `belongs`, as [from, to] in km. Zones change halfway between points. */
function stretchesKm({ distancesKm, zones }: CodedProfile, belongs: (zone: number) => boolean): [number, number][] {
  const last = distancesKm.length - 1;
  const stretches: [number, number][] = [];
  for (let i = 0; i <= last; i++) {
    const first = i;
    while (i < last && zones[i + 1] === zones[first]) i++;
    if (!belongs(zones[first])) continue;
    const toKm = (distancesKm[i] + distancesKm[Math.min(i + 1, last)]) / 2;
    if (first > 0 && belongs(zones[first - 1])) stretches[stretches.length - 1][1] = toKm;
    else stretches.push([(distancesKm[Math.max(first - 1, 0)] + distancesKm[first]) / 2, toKm]);
  }
  return stretches;
}

function findClimate(path: PathRecord, profile: CodedProfile, siting: Siting): void {
  const longestKm = (belongs: (zone: number) => boolean): number =>
    stretchesKm(profile, belongs).reduce((longest, [fromKm, toKm]) => Math.max(longest, toKm - fromKm), 0);
  const seas = stretchesKm(profile, (zone) => zone === SEA);
  path.seaFraction = seas.reduce((sumKm, [fromKm, toKm]) => sumKm + toKm - fromKm, 0) / path.distanceKm;
  path.tx.coastKm = siting.txCoastKm ?? seas.at(0)?.[0] ?? Infinity;
  path.rx.coastKm = siting.rxCoastKm ?? path.distanceKm - (seas.at(-1)?.[1] ?? -Infinity);
  path.climate.setStretches(
    longestKm((zone) => zone !== SEA),
    longestKm((zone) => zone === INLAND),
  );
  path.climate.setPlace(siting.latitudeDeg, path.seaFraction);
}

/** Returns the indices of the transmitter's and the receiver's horizon. */
function findHorizons(path: PathRecord, medium: Medium, { distancesKm, heightsM }: CodedProfile): [number, number] {
  const { tx, rx, distanceKm } = path;
  const tangent = (fromM: number, toM: number, spanKm: number): number =>
    (toM - fromM) / (1000 * spanKm) - spanKm / (2 * medium.medianRadiusKm);
  const elevationMrad = (fromM: number, toM: number, spanKm: number): number =>
    1000 * Math.atan(tangent(fromM, toM, spanKm));

  let [txIndex, rxIndex] = [0, 0];
  let [txTangent, rxTangent] = [-Infinity, -Infinity];
  for (let i = 1; i < distancesKm.length - 1; i++) {
    const fromTx = tangent(tx.altitudeM, heightsM[i], distancesKm[i]);
    const fromRx = tangent(rx.altitudeM, heightsM[i], distanceKm - distancesKm[i]);
    if (fromTx > txTangent) {
      txTangent = fromTx;
      txIndex = i;
    }
    if (fromRx >= rxTangent) {
      rxTangent = fromRx;
      rxIndex = i;
    }
  }
  tx.elevationMrad = 1000 * Math.atan(txTangent);
  rx.elevationMrad = 1000 * Math.atan(rxTangent);

  const bare = bullingtonPoint(distancesKm, heightsM, {
    startAltitudeM: tx.altitudeM,
    endAltitudeM: rx.altitudeM,
    earthRadiusKm: medium.medianRadiusKm,
    wavelengthM: medium.wavelengthM,
  });
  path.slopeExcess = bare.slopeExcess;
  const directMrad = elevationMrad(tx.altitudeM, rx.altitudeM, distanceKm);
  path.lineOfSight = tx.elevationMrad <= directMrad;
  if (path.lineOfSight) {
    tx.elevationMrad = directMrad;
    rx.elevationMrad = elevationMrad(rx.altitudeM, tx.altitudeM, distanceKm);
    txIndex = rxIndex = bare.worstIndex;
  }
  tx.horizonKm = distancesKm[txIndex];
  rx.horizonKm = distanceKm - distancesKm[rxIndex];
  path.horizonsKm = tx.horizonKm + rx.horizonKm;
  return [txIndex, rxIndex];
}

function fitSmoothSurface(path: PathRecord, { distancesKm, heightsM }: CodedProfile): void {
  const { tx, rx, distanceKm } = path;
  let [v1, v2] = [0, 0];
  for (let i = 1; i < distancesKm.length; i++) {
    const nearKm = distancesKm[i - 1];
    const farKm = distancesKm[i];
    v1 += (farKm - nearKm) * (heightsM[i] + heightsM[i - 1]);
    v2 += (farKm - nearKm) * (heightsM[i] * (2 * farKm + nearKm) + heightsM[i - 1] * (farKm + 2 * nearKm));
  }
  path.fitSurface(tx, rx, v1, v2);

  let [obstacleM, txSlope, rxSlope] = [-Infinity, -Infinity, -Infinity]; // hobs, αt, αr
  for (let i = 1; i < distancesKm.length - 1; i++) {
    const remainingKm = distanceKm - distancesKm[i];
    const aboveSightM = heightsM[i] - (tx.altitudeM * remainingKm + rx.altitudeM * distancesKm[i]) / distanceKm;
    obstacleM = Math.max(obstacleM, aboveSightM);
    txSlope = Math.max(txSlope, aboveSightM / distancesKm[i]);
    rxSlope = Math.max(rxSlope, aboveSightM / remainingKm);
  }
  if (obstacleM > 0) path.setClearances(obstacleM, txSlope / (txSlope + rxSlope));
  else path.setClearances(0, 0);
}

function findRoughness(path: PathRecord, { distancesKm, heightsM }: CodedProfile, horizons: [number, number]): void {
  const slope = (path.rx.ductSurfaceM - path.tx.ductSurfaceM) / path.distanceKm;
  path.roughnessM = -Infinity;
  for (let i = Math.min(...horizons); i <= Math.max(...horizons); i++) {
    path.roughnessM = Math.max(path.roughnessM, heightsM[i] - (path.tx.ductSurfaceM + slope * distancesKm[i]));
  }
}

function findDiffractionParameters(path: PathRecord, medium: Medium, profile: CodedProfile): void {
  const { distancesKm } = profile;
  const covered = withClutter(distancesKm, profile.heightsM, profile.clutterM);
  const level = new Float64Array(distancesKm.length);
  [medium.medianRadiusKm, ANOMALOUS_RADIUS_KM].forEach((earthRadiusKm, earth) => {
    const nuOver = (heightsM: ArrayLike<number>, startAltitudeM: number, endAltitudeM: number): number =>
      bullingtonPoint(distancesKm, heightsM, {
        startAltitudeM,
        endAltitudeM,
        earthRadiusKm,
        wavelengthM: medium.wavelengthM,
      }).nu;
    path.terrainNu[earth] = nuOver(covered, path.tx.altitudeM, path.rx.altitudeM);
    path.smoothNu[earth] = nuOver(level, path.txClearanceM, path.rxClearanceM);
  });
}
