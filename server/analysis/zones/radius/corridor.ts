// Bounds the range at which I/N can be over a level, for all paths that leave one segment within a wedge of azimuths.
// One profile stands for their least loss: its obstacles are the lowest ground across the wedge, and its antennas stand
// on the highest.
import { Extremes, HAS_HEIGHTS, LACKS_HEIGHTS, UNREAD } from "../../../../terrain/extremes.js";
import { RADIANS_PER_DEGREE, Track } from "../../../../terrain/geodesy.js";
import { groundAt, type TerrainWindow } from "../../../../terrain/profile.js";
import { COASTAL, INLAND, SEA } from "../../../../terrain/surface.js";
import { bullingtonLossDb } from "../../../propagation/bullington.js";
import { BullingtonSweep, footM, type RayProfile } from "../../../propagation/bullington-sweep.js";
import { lowFlierShare } from "../../../propagation/low-flier.js";
import { ANOMALOUS_RADIUS_KM, EARTH_RADIUS_KM } from "../../../propagation/p452/conditions.js";
import { scatterCouplingDb, totalLossDb } from "../../../propagation/p452/losses.js";
import type { GainAlong } from "../../../radio/antennas/gain.js";
import { iOverNDb, linkTerms } from "../../../radio/link-budget.js";
import { transmitterGain } from "../../../radio/pointing/transmitter-gain.js";
import { flies, type Radar } from "../../../radio/stations.js";
import type { Study } from "../../../study/schema.js";
import { LeewayEffect } from "../../motion/leeway.js";
import { lowestHeightM, radarAltitudeM, type RadarState } from "../../motion/radar-state.js";
import type { Segment } from "../../motion/segment.js";
import { atWorstPointing, gainInState } from "../../motion/state-gain.js";
import { mediumOf } from "../../path/trace-path.js";
import * as Sample from "../../raster/ray-model.js";
import { clutterLossOf, isAirPath, type PropagationChannel, txAltitudeM } from "../../scene/channel.js";
import { leastLoss } from "./reach.js";

export interface Wedge {
  segment: Segment;
  azimuthDeg: number;
  /** Half its width. */
  spreadDeg: number;
}

export interface Corridor extends Wedge {
  /** Beyond this, no place with known ground all the way to it is over the level. */
  reachKm: number;
  /** The same bound for every place, assuming the worst of unknown ground. */
  possibleKm: number;
  /** Whether a place on or behind unknown ground could be over the level. */
  unexamined: boolean;
  /** Whether the ground is level across the wedge, so that a narrower wedge would gain nothing. */
  even: boolean;
}

/** Ground that is not known may be as high as Everest. */
const HIGHEST_GROUND_M = 8850;
/** Near grazing, P.452's blend and P.528's multipath can give a path a little less loss than a clearer one has. */
const UNEVEN_MARGIN_DB = 2;
/** The error of the sweeps' tables. */
const EVEN_MARGIN_DB = 0.2;
const STEP_KM = 0.1;
const FEWEST_STEPS = 200;
const KM_PER_DEGREE = 110.5;

/** A stretch of the profile with one lowest and one highest ground. */
interface Piece {
  index: number;
  points: number;
  lowM: number;
  highM: number;
  kinds: number;
}

export class ReachBound {
  private readonly stepKm: number;
  private readonly track: Track;
  private readonly buffers: Required<Omit<RayProfile, "clutterM">>;
  private readonly samples: Float32Array;
  private readonly model: Sample.RayModel;
  private readonly edges: BullingtonSweep;
  private readonly extremes: Extremes;
  private readonly txGain: GainAlong;
  private readonly unknown: number;
  private readonly levelCouplingDb: number;
  private readonly leastLossDb: (km: number) => number;
  private readonly clutterDb: ReturnType<typeof clutterLossOf>;

  constructor(
    { transmitter, terrain }: Study,
    private readonly radar: Radar,
    private readonly channel: PropagationChannel,
    private readonly window: TerrainWindow,
    { levelDb, limitKm }: { levelDb: number; limitKm: number },
  ) {
    const stepKm = (this.stepKm = Math.min(STEP_KM, limitKm / FEWEST_STEPS));
    const capacity = Math.ceil(limitKm / stepKm) + 2;
    this.track = new Track(capacity);
    this.buffers = {
      heightsM: new Float64Array(capacity),
      liftsM: new Float64Array(capacity),
      zones: new Uint8Array(capacity),
    };
    this.samples = new Float32Array(Sample.SAMPLE_SIZE * capacity);
    this.model = Sample.rayModel(channel, { stepKm, capacity }, flies(radar));
    this.edges = new BullingtonSweep({ stepKm, capacity }, ANOMALOUS_RADIUS_KM, mediumOf(channel).wavelengthM);
    this.extremes = Extremes.of(window);
    this.txGain = transmitterGain(transmitter, radar);
    this.unknown = terrain.gaps === "sea-level" ? UNREAD : UNREAD | LACKS_HEIGHTS;
    this.levelCouplingDb = levelDb - iOverNDb(linkTerms(radar, transmitter), 0);
    this.leastLossDb = leastLoss(channel, flies(radar));
    this.clutterDb = clutterLossOf(channel, flies(radar));
  }

  /** Looks no farther than `limitKm`, which is at most the constructor's. */
  assess(wedge: Wedge, limitKm: number): Corridor {
    const pieces = this.piecesOf(wedge, limitKm);
    const firstUnknown = pieces.find(({ kinds }) => kinds & this.unknown);
    const end = pieces.findIndex(
      ({ kinds }) => kinds & this.unknown && !(kinds & ~this.unknown & (HAS_HEIGHTS | LACKS_HEIGHTS)),
    );
    const reachKm = this.reachKm(wedge, end < 0 ? pieces : pieces.slice(0, Math.max(1, end)));
    const even = pieces.every(({ index, lowM, highM }) => lowM === highM || index * this.stepKm > reachKm);
    if (firstUnknown === undefined) return { ...wedge, reachKm, possibleKm: reachKm, unexamined: false, even };
    const worst = pieces.map((piece) =>
      piece.kinds & this.unknown && piece.index > 0 ? { ...piece, highM: HIGHEST_GROUND_M, kinds: 1 << SEA } : piece,
    );
    const possibleKm = Math.max(reachKm, this.reachKm(wedge, worst));
    return { ...wedge, reachKm, possibleKm, unexamined: possibleKm > firstUnknown.index * this.stepKm, even: false };
  }

  /** Each piece is about as long as the wedge is wide there. The first is the radar's own ground. */
  private piecesOf({ segment, azimuthDeg, spreadDeg }: Wedge, limitKm: number): Piece[] {
    const { stepKm, extremes } = this;
    const { radarState, slackKm } = segment;
    const count = Math.min(this.buffers.zones.length, Math.ceil(limitKm / stepKm) + 1);
    const { longitudes, latitudes } = this.track.lay(radarState.position, azimuthDeg, stepKm, count);
    const halfWidthKm = (index: number): number => slackKm + index * stepKm * spreadDeg * RADIANS_PER_DEGREE;
    const pieces: Piece[] = [];
    for (let index = 0; index < count; index += pieces.at(-1)!.points) {
      const points = index === 0 ? 1 : Math.min(count - index, Math.ceil(halfWidthKm(index) / stepKm));
      const middle = index + (points >> 1);
      // The box must hold every transmitter up to the next piece, and every point that a path could sample there.
      const halfKm = index === 0 ? slackKm : halfWidthKm(index + points) + Math.ceil(points / 2) * stepKm;
      const upDeg = halfKm / KM_PER_DEGREE;
      const acrossDeg = upDeg / Math.cos(Math.min(89, Math.abs(latitudes[middle]) + upDeg) * RADIANS_PER_DEGREE);
      extremes.measure(
        longitudes[middle] - acrossDeg,
        latitudes[middle] - upDeg,
        longitudes[middle] + acrossDeg,
        latitudes[middle] + upDeg,
      );
      pieces.push({ index, points, lowM: extremes.lowM, highM: extremes.highM, kinds: extremes.kinds });
    }
    if (slackKm === 0) pieces[0].lowM = pieces[0].highM = groundAt(this.window, radarState.position).heightM;
    return pieces;
  }

  private profileOf(pieces: Piece[]): RayProfile {
    const { heightsM, liftsM, zones } = this.buffers;
    let end = 0;
    for (const { index, points, lowM, highM, kinds } of pieces) {
      liftsM[index] = highM - lowM;
      // Ducts are commonest at sea, and next by the coast.
      const zone = kinds & ((1 << SEA) | UNREAD) ? SEA : kinds & (1 << COASTAL) ? COASTAL : INLAND;
      for (; end < index + points; end++) {
        heightsM[end] = lowM;
        zones[end] = zone;
      }
    }
    return { heightsM: heightsM.subarray(0, end), liftsM: liftsM.subarray(0, end), zones: zones.subarray(0, end) };
  }

  /** The far end of the last piece whose nearest point can be over the level; 0 if none can. */
  private reachKm({ segment, azimuthDeg, spreadDeg }: Wedge, pieces: Piece[]): number {
    const { radar, stepKm, samples, track } = this;
    const profile = this.profileOf(pieces);
    const ownReliefM = pieces[0].highM - pieces[0].lowM;
    const radarState = segment.radarState.flies
      ? segment.radarState
      : { ...segment.radarState, levelM: radar.heightM!, levelRangeM: ownReliefM };
    const indices = new Int32Array(pieces.length);
    for (let k = 0; k < pieces.length; k++) indices[k] = pieces[k].index;
    this.model(profile, track.latitudes, radarState, indices, samples);
    const lossesDb = this.leastLossesDb(pieces, profile, radarState);
    const radarGain = gainInState(atWorstPointing(radar), radarState);
    for (let k = pieces.length - 1; k >= 0; k--) {
      const { index, points, lowM, highM } = pieces[k];
      const distanceKm = index * stepKm;
      const lengthKm = points * stepKm;
      const overM = samples[Sample.TX_OVER_RADAR * pieces.length + k];
      const scatterDb = samples[Sample.SCATTER * pieces.length + k];
      const upM = txAltitudeM(this.channel, highM) - txAltitudeM(this.channel, lowM);
      const downM = radarState.levelRangeM;
      const { savedDb } = new LeewayEffect({ slackKm: 0, upM, downM }).set(distanceKm, overM);
      const { fallDeg, riseDeg } = new LeewayEffect({ slackKm: lengthKm, upM, downM }).set(distanceKm, overM);
      const shiftDeg = (riseDeg - fallDeg) / 2;
      const upDeg = (riseDeg + fallDeg) / 2 + lengthKm / (2 * EARTH_RADIUS_KM) / RADIANS_PER_DEGREE;
      const gainsDbi =
        radarGain(azimuthDeg, samples[Sample.RADAR_ELEVATION * pieces.length + k] + shiftDeg, spreadDeg, upDeg) +
        this.txGain(
          track.backAzimuthsDeg[index],
          samples[Sample.TX_ELEVATION * pieces.length + k] - shiftDeg,
          spreadDeg,
          upDeg,
        );
      const lossDb = totalLossDb(lossesDb[k], scatterDb + scatterCouplingDb(gainsDbi));
      if (gainsDbi - lossDb + savedDb + EVEN_MARGIN_DB > this.levelCouplingDb) return distanceKm + lengthKm;
    }
    return 0;
  }

  /**
   * Lower ground does not always mean less loss: in P.452 a ridge can carry a path over the Earth's bulge. So past
   * uneven ground the bound is free space plus the Bullington loss, which never falls as the ground rises.
   */
  private leastLossesDb(pieces: Piece[], profile: RayProfile, radarState: RadarState): number[] {
    const { channel, edges, samples } = this;
    const radarShare = radarState.flies ? lowFlierShare(lowestHeightM(radarState, footM(profile, 0))) : 1;
    const mayUseP452 = !isAirPath(channel, radarState.flies) || (channel.lowFlierDucting && radarShare > 0);
    edges.start(profile, radarAltitudeM(radarState, footM(profile, 0)));
    let uneven = false;
    return pieces.map(({ index, lowM, highM }, k) => {
      const sweptDb = samples[Sample.LOSS * pieces.length + k];
      if (!(uneven ||= highM > lowM)) return sweptDb;
      const distanceKm = index * this.stepKm;
      const txM = txAltitudeM(channel, highM);
      const txIsHigh = "altitudeM" in channel.transmitter && lowFlierShare(txM - highM) === 0;
      if (index < 2 || !mayUseP452 || txIsHigh) return sweptDb - UNEVEN_MARGIN_DB;
      edges.reach(index, txM);
      const clutterDb = this.clutterDb(
        distanceKm,
        samples[Sample.TX_ELEVATION * pieces.length + k],
        profile.zones[index],
      );
      const riseKm = samples[Sample.TX_OVER_RADAR * pieces.length + k] / 1000;
      const slantKm = Math.sqrt(distanceKm * distanceKm + riseKm * riseKm);
      return Math.min(
        sweptDb - UNEVEN_MARGIN_DB,
        this.leastLossDb(slantKm) + bullingtonLossDb(edges.nu, distanceKm) + clutterDb,
      );
    });
  }
}
