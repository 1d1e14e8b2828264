import { LRUCache } from "lru-cache";
import { checkRange } from "../argument-checks.js";
import { BullingtonSweep, footM, LevelBullington, type RayProfile, type RaySpacing } from "../bullington-sweep.js";
import { CLEAR_NU } from "../bullington.js";
import { AirGeometry } from "./air-geometry.js";
import { AirTable } from "./air-table.js";
import type { AirConditions } from "./air-types.js";
import { EFFECTIVE_RADIUS_KM } from "./atmosphere.js";
import { airMedium, HIGHEST_M, LOWEST_M } from "./medium.js";
import { HORIZON_MARGIN_KM } from "./smooth-path.js";
import { EXCESS_LOSS, RADAR_BEND, TX_BEND, UNSPREAD_LOSS } from "./table-row.js";

export { leastAirLossDb } from "./least-loss.js";

// Offsets in `memo`, which caches the smooth-Earth results at each point. Over the sea the next ray can reuse them.
const ALTITUDE = 0;
const FLOOR = 1;
const LOSS = 2;
const EXCESS = 3;
const HORIZONS = 4;
const TX_REDUCTION = 5;
const RADAR_ELEVATION = 6;
const TX_ELEVATION = 7;
const MEMO_SIZE = 8;

// A table is slow to fill and does not depend on the step, so sweeps share it. A simulation takes turns among
// percentages of the time, so the tables that differ only in that are kept together.
const tables = new LRUCache<string, LRUCache<number, AirTable>>({ max: 1 });
const MOST_PERCENTAGES = 15;

/** `airPath` for each point of a ray in turn, from a table and in a time that hardly depends on distance. */
export class AirSweep {
  /** After `reach`, as in `AirPathResult`. */
  lossDb: number = NaN;
  terrainLossDb: number = NaN;
  radarElevationDeg: number = NaN;
  txElevationDeg: number = NaN;
  lineOfSight: boolean = false;

  private readonly geometry: AirGeometry = new AirGeometry();
  private readonly table: AirTable;
  private readonly terrain: BullingtonSweep;
  private readonly level: LevelBullington;
  private readonly memo: Float64Array;
  private readonly stepKm: number;
  private readonly addsTerrain: boolean;
  /** The transmitter's altitude if it flies, otherwise its height. */
  private readonly txM: number;
  private profile!: RayProfile;
  /** The highest of the points before `walked`, clutter included. */
  private summitM: number = NaN;
  /** The index of the last walked point that is above sea level; at least 1. */
  private lastRaised: number = 1;
  private walked: number = 0;

  constructor(
    conditions: AirConditions,
    spacing: RaySpacing,
    transmitter: { heightM: number } | { altitudeM: number },
  ) {
    const medium = airMedium(conditions);
    const wavelengthM = 1000 * medium.wavelengthKm;
    const flies = "altitudeM" in transmitter;
    this.txM = flies ? transmitter.altitudeM : transmitter.heightM;
    checkRange(flies ? "altitudeM" : "heightM", this.txM, flies ? -1000 : 0, HIGHEST_M);
    this.geometry.tx.flies = flies;
    const key = JSON.stringify([{ ...conditions, timePercent: undefined }, this.txM]);
    const byPercent = tables.get(key) ?? new LRUCache<number, AirTable>({ max: MOST_PERCENTAGES });
    this.table = byPercent.get(conditions.timePercent) ?? new AirTable(medium, Math.max(LOWEST_M, this.txM));
    tables.set(key, byPercent.set(conditions.timePercent, this.table));
    this.terrain = new BullingtonSweep(spacing, EFFECTIVE_RADIUS_KM, wavelengthM);
    this.level = new LevelBullington(spacing.stepKm, EFFECTIVE_RADIUS_KM, wavelengthM);
    this.memo = new Float64Array(spacing.capacity * MEMO_SIZE);
    this.stepKm = spacing.stepKm;
    this.addsTerrain = conditions.terrain;
  }

  /** Begins a ray whose point 0 is under the radar. */
  start(profile: RayProfile, radarAltitudeM: number, radarFlies: boolean): void {
    checkRange("radarAltitudeM", radarAltitudeM, -1000, HIGHEST_M);
    const { radar } = this.geometry;
    const { altitudeM, floorM } = radar;
    radar.flies = radarFlies;
    radar.place(radarAltitudeM, profile.heightsM[0]);
    this.table.selectRadar(radar.heightM);
    if (radar.altitudeM !== altitudeM || radar.floorM !== floorM) this.memo.fill(NaN);
    this.profile = profile;
    this.terrain.start(profile, radar.altitudeM);
    this.summitM = -Infinity;
    this.lastRaised = 1;
    this.walked = 0;
  }

  /** Moves the transmitter out to the point `index`, which is never less than before. */
  reach(index: number): void {
    const { geometry, memo } = this;
    const { radar, tx } = geometry;
    const groundM = this.profile.heightsM[index];
    const standsM = footM(this.profile, index);
    tx.place(tx.flies ? Math.max(this.txM, standsM + LOWEST_M) : standsM + this.txM, groundM);
    geometry.distanceKm = index * this.stepKm;
    const at = index * MEMO_SIZE;
    if (memo[at + ALTITUDE] !== tx.altitudeM || memo[at + FLOOR] !== tx.floorM) this.readTable(at);
    this.lossDb = memo[at + LOSS];
    this.terrainLossDb = 0;
    this.radarElevationDeg = memo[at + RADAR_ELEVATION];
    this.txElevationDeg = memo[at + TX_ELEVATION];
    this.lineOfSight = memo[at + HORIZONS] - geometry.distanceKm > HORIZON_MARGIN_KM;

    this.walkTo(index);
    // Terrain that never rises above P.528's smooth Earth adds no loss.
    if (index >= 2 && (this.summitM > radar.floorM || this.summitM > tx.floorM)) this.crossTerrain(index);
  }

  private walkTo(index: number): void {
    const { heightsM, clutterM } = this.profile;
    for (let i = this.walked; i <= index; i++) {
      const heightM = clutterM === undefined ? heightsM[i] : heightsM[i] + clutterM[i];
      if (heightM > this.summitM) this.summitM = heightM;
      if (heightM > 0 && i > 1) this.lastRaised = i;
    }
    this.walked = index + 1;
  }

  private readTable(at: number): void {
    const { geometry, table, memo } = this;
    const { radar, tx } = geometry;
    table.selectHeight(tx.heightM);
    table.read(geometry.distanceKm);
    geometry.horizonsKm = table.horizonsKm;
    radar.reductionM = table.radarReductionM;
    radar.bendRad = table.values[RADAR_BEND];
    tx.bendRad = table.values[TX_BEND];
    geometry.aim();
    memo[at + ALTITUDE] = tx.altitudeM;
    memo[at + FLOOR] = tx.floorM;
    memo[at + LOSS] = table.values[UNSPREAD_LOSS] + geometry.spreadingDb();
    memo[at + EXCESS] = table.values[EXCESS_LOSS];
    memo[at + HORIZONS] = table.horizonsKm;
    memo[at + TX_REDUCTION] = table.txReductionM;
    memo[at + RADAR_ELEVATION] = radar.elevationDeg;
    memo[at + TX_ELEVATION] = tx.elevationDeg;
  }

  private crossTerrain(index: number): void {
    const { geometry, terrain, memo } = this;
    const { radar, tx } = geometry;
    const at = index * MEMO_SIZE;
    geometry.horizonsKm = memo[at + HORIZONS];
    tx.reductionM = memo[at + TX_REDUCTION];
    geometry.drawSightLine(this.summitM);
    // Unless an end's ground is below sea level, only points above sea level can add loss to P.528's.
    const onSeaLevel = radar.floorM === 0 && tx.floorM === 0;
    if (onSeaLevel && terrain.passesOver(this.lastRaised, index, radar.sightAltitudeM, tx.sightAltitudeM)) return;
    if (radar.flies) terrain.moveNearAntenna(index, radar.sightAltitudeM);
    terrain.reach(index, tx.sightAltitudeM);
    if (terrain.nu <= CLEAR_NU) return;
    if (terrain.nearSlopeExcess > 0) this.lineOfSight = false;
    if (this.addsTerrain) this.addTerrain(index);
  }

  private addTerrain(index: number): void {
    const { geometry, terrain, table } = this;
    const { radar, tx } = geometry;
    geometry.radarSlopeExcess = terrain.nearSlopeExcess;
    geometry.txSlopeExcess = terrain.farSlopeExcess;
    radar.elevationDeg = this.radarElevationDeg;
    tx.elevationDeg = this.txElevationDeg;
    geometry.aimOverTerrain();
    this.radarElevationDeg = radar.elevationDeg;
    this.txElevationDeg = tx.elevationDeg;

    const smoothNu = this.level.nu(index, radar.sightAltitudeM - radar.floorM, tx.sightAltitudeM - tx.floorM);
    const diffractionDb = geometry.diffractionLossDb(terrain.nu, smoothNu);
    if (diffractionDb <= 0) return;
    table.selectHeight(tx.heightM);
    const roomDb = table.excessBeyondDb(geometry.equivalentGapKm()) - this.memo[index * MEMO_SIZE + EXCESS];
    this.terrainLossDb = Math.max(0, Math.min(diffractionDb, roomDb));
    this.lossDb += this.terrainLossDb;
  }
}
