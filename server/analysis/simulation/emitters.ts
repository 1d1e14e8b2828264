// What one site sends toward the radar in one snapshot: its activity, its beams, and the loss in the buildings round it.
import { RADIANS_PER_DEGREE, wrapDeg } from "../../../terrain/geodesy.js";
import { exp } from "../../propagation/fast-math.js";
import { drawnClutterLoss } from "../../propagation/p2108.js";
import { entryLoss } from "../../propagation/p2109.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { hasArray } from "../../radio/array-link.js";
import { iOverNDb, linkTerms } from "../../radio/link-budget.js";
import { DrawnBeam } from "../../radio/pointing/drawn-beam.js";
import { transmitterGain } from "../../radio/pointing/transmitter-gain.js";
import { leakageShare } from "../../radio/receivers/leakage.js";
import { ifModes } from "../../radio/receivers/receiver.js";
import { flies, type Radar, type Transmitter } from "../../radio/stations.js";
import type { Deployment } from "../../study/simulation-schema.js";
import { bandOf, type FrequencyChannel } from "../aggregate/channels.js";
import { ratioOf } from "../aggregate/decibels.js";
import { Place } from "./places.js";
import type { Stream } from "./random.js";

/** Sites that behave alike: those of a deployment, or one listed site. Plain JSON. */
export interface Network extends Pick<
  Deployment,
  | "sectors"
  | "activePercent"
  | "downlinkPercent"
  | "synchronised"
  | "belowRoofsPercent"
  | "indoorPercent"
  | "efficientBuildingsPercent"
> {
  transmitter: Transmitter;
  listed: boolean;
}

/** An emission's I/N with no gain and no loss, at the radar's nearest tuning, and how it falls from there. */
interface Level {
  ratio: number;
  channel: FrequencyChannel;
}

/** In one IF mode: all of the emission, and the part inside its own channel. */
interface Levels {
  whole: Level;
  own: Level;
}

const NEPERS_PER_DB = Math.LN10 / 10;
/** A spread this small selects the quick tables of a `GainAlong`, which are at most 0.1 dB high. */
const HAIR_DEG = 1e-6;

/** A scattered array faces one of this many ways. */
const TURNS = 2048;
const COSINES = Float32Array.from({ length: TURNS }, (_, turn) => Math.cos((2 * Math.PI * turn) / TURNS));

export class Emitter {
  /** After `draw`: the mean gain of the sectors that were on, as a ratio. */
  gain: number = 1;
  private ownLevel: number = 0;
  private leakageLevel: number = 0;
  /** The chance that a sector is on, given the downlink of the whole network. */
  private sendingPercent: number = 0;
  private readonly fixedGain?: GainAlong;
  private readonly clutterDb?: ReturnType<typeof drawnClutterLoss>;
  private readonly entryDb?: ReturnType<typeof entryLoss>[];
  private readonly cosApart: number;
  private readonly sinApart: number;

  constructor(
    private readonly network: Network,
    private readonly modes: Levels[],
    private readonly array: DrawnBeam | undefined,
    radarFlies: boolean,
  ) {
    const { transmitter, listed, sectors, belowRoofsPercent, indoorPercent } = network;
    const { frequencyGhz } = transmitter;
    if (!listed && array === undefined)
      this.fixedGain = transmitterGain({ ...transmitter, azimuthDeg: 0, offAxisDeg: undefined });
    if (belowRoofsPercent > 0) this.clutterDb = drawnClutterLoss(frequencyGhz, radarFlies ? "slant" : "terrestrial");
    if (indoorPercent > 0)
      this.entryDb = [entryLoss(frequencyGhz, "traditional"), entryLoss(frequencyGhz, "efficient")];
    [this.cosApart, this.sinApart] = [Math.cos((2 * Math.PI) / sectors), Math.sin((2 * Math.PI) / sectors)];
  }

  /** Begins a snapshot. `downlinkDraw`, from 0 to 1, is shared by all sites. With two IF modes the higher level counts. */
  start(tuningMhz: number, downlinkDraw: number): void {
    const { activePercent, downlinkPercent, synchronised } = this.network;
    const downlink = synchronised ? Number(100 * downlinkDraw < downlinkPercent) : downlinkPercent / 100;
    this.sendingPercent = downlink * activePercent;
    this.ownLevel = this.leakageLevel = 0;
    for (const { whole, own } of this.modes) {
      const ownLevel = own.ratio * own.channel.most(tuningMhz, tuningMhz);
      this.ownLevel = Math.max(this.ownLevel, ownLevel);
      this.leakageLevel = Math.max(
        this.leakageLevel,
        whole.ratio * whole.channel.most(tuningMhz, tuningMhz) - ownLevel,
      );
    }
  }

  /** The I/N of a site at the row that starts at `at`, as a ratio, before the path's loss and the radar's gain. */
  draw(stream: Stream, rows: Float32Array, at: number): number {
    const sum =
      this.array === undefined ? this.drawFixed(stream, rows, at) : this.drawSteered(this.array, stream, rows, at);
    const isBare = sum === 0 || rows[at + Place.onLand] === 0 || (this.clutterDb ?? this.entryDb) === undefined;
    return isBare ? sum : sum * this.throughBuildings(stream, rows[at + Place.pathKm], rows[at + Place.txElevationDeg]);
  }

  private drawFixed(stream: Stream, rows: Float32Array, at: number): number {
    const { network, fixedGain } = this;
    const { azimuthDeg, offAxisDeg = 0 } = network.transmitter;
    const turnDeg = azimuthDeg === undefined ? 360 * stream.next() : rows[at + Place.backAzimuthDeg] - azimuthDeg;
    let sum = 0;
    let sending = 0;
    for (let sector = 0; sector < network.sectors; sector++) {
      if (!stream.chance(this.sendingPercent)) continue;
      const offDeg = Math.max(offAxisDeg, Math.abs(wrapDeg(turnDeg + (360 * sector) / network.sectors)));
      const gainDbi =
        fixedGain?.(offDeg, rows[at + Place.txElevationDeg], HAIR_DEG, HAIR_DEG) ?? rows[at + Place.txGainDbi];
      sum += exp(NEPERS_PER_DB * gainDbi);
      sending++;
    }
    this.gain = sum / sending;
    return sum * (this.ownLevel + this.leakageLevel);
  }

  private drawSteered(array: DrawnBeam, stream: Stream, rows: Float32Array, at: number): number {
    const { network, ownLevel, leakageLevel, cosApart, sinApart } = this;
    const { azimuthDeg } = network.transmitter;
    const rise = (array.rise = Math.sin(rows[at + Place.txElevationDeg] * RADIANS_PER_DEGREE));
    const level = Math.sqrt(1 - rise * rise);
    if (azimuthDeg === undefined) {
      // With no azimuth a listed site faces the radar, as in a review, and a scattered one faces any way.
      const turn = network.listed ? 0 : stream.bits() & (TURNS - 1);
      array.ahead = level * COSINES[turn];
      array.aside = level * COSINES[(turn - TURNS / 4) & (TURNS - 1)];
    } else {
      const turn = (rows[at + Place.backAzimuthDeg] - azimuthDeg) * RADIANS_PER_DEGREE;
      array.ahead = level * Math.cos(turn);
      array.aside = level * Math.sin(turn);
    }
    let sum = 0;
    let sending = 0;
    for (let sector = 0; sector < network.sectors; sector++) {
      if (stream.chance(this.sendingPercent)) {
        array.draw(stream.bits());
        sum += ownLevel * array.beam + leakageLevel * array.leakage;
        sending++;
      }
      const { ahead, aside } = array;
      array.ahead = ahead * cosApart - aside * sinApart;
      array.aside = ahead * sinApart + aside * cosApart;
    }
    this.gain = sum / (sending * (ownLevel + leakageLevel));
    return sum;
  }

  /** A site's sectors share one path, and so one draw of each loss. */
  private throughBuildings(stream: Stream, pathKm: number, elevationDeg: number): number {
    const { network, clutterDb, entryDb } = this;
    let lossDb = 0;
    if (clutterDb !== undefined && stream.chance(network.belowRoofsPercent))
      lossDb += clutterDb(stream.next(), pathKm, elevationDeg);
    if (entryDb !== undefined && stream.chance(network.indoorPercent))
      lossDb += entryDb[Number(stream.chance(network.efficientBuildingsPercent))](stream.next(), elevationDeg);
    return lossDb === 0 ? 1 : exp(-NEPERS_PER_DB * lossDb);
  }
}

export function emittersOf(radar: Radar, networks: Network[]): Emitter[] {
  // The filter's response is wanted for the bare emissions; the antennas' gains are drawn.
  const wholes = networks.map(({ transmitter }): Transmitter => ({
    ...transmitter,
    antenna: { pattern: "isotropic", gainDbi: 0 },
  }));
  const owns = wholes.map((whole, i) =>
    hasArray(networks[i].transmitter) ? { ...whole, emissionMask: undefined } : whole,
  );
  const bands = ifModes(radar).map((mode) => ({ mode, ...bandOf(mode, [...wholes, ...owns]) }));
  const arrays = new Map<string, DrawnBeam>();
  return networks.map((network, index) => {
    const { transmitter } = network;
    const modes = bands.map(({ mode, channels, channelOf }): Levels => {
      const terms = linkTerms(mode, wholes[index]);
      const ratio = ratioOf(iOverNDb(terms, 0));
      const ownShare = hasArray(transmitter) ? 1 - leakageShare(transmitter, mode, terms.offsetMhz) : 1;
      return {
        whole: { ratio, channel: channels[channelOf[index]] },
        own: { ratio: ratio * ownShare, channel: channels[channelOf[networks.length + index]] },
      };
    });
    if (!hasArray(transmitter)) return new Emitter(network, modes, undefined, flies(radar));
    const { antenna, elevationDeg = 0, heightM, altitudeM } = transmitter;
    const key = JSON.stringify([antenna, elevationDeg, heightM ?? altitudeM]);
    if (!arrays.has(key)) arrays.set(key, new DrawnBeam(antenna, elevationDeg, heightM ?? altitudeM!));
    return new Emitter(network, modes, arrays.get(key), flies(radar));
  });
}
