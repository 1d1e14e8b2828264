// What one site sends toward the radar in one snapshot: its activity, its beams, and the loss in the buildings round it.
import { wrapDeg } from "../../../terrain/geodesy.js";
import { exp } from "../../propagation/fast-math.js";
import { drawnClutterLoss } from "../../propagation/p2108.js";
import { entryLoss } from "../../propagation/p2109.js";
import type { ArrayAntenna } from "../../radio/antennas/antenna.js";
import type { GainAlong } from "../../radio/antennas/gain.js";
import { leakageGain } from "../../radio/antennas/m2101.js";
import { hasArray } from "../../radio/array-link.js";
import { iOverNDb, linkTerms } from "../../radio/link-budget.js";
import { transmitterGain } from "../../radio/pointing/transmitter-gain.js";
import { leakageShare } from "../../radio/receivers/leakage.js";
import { ifModes } from "../../radio/receivers/receiver.js";
import { flies, type Radar, type Transmitter } from "../../radio/stations.js";
import type { Deployment } from "../../study/simulation-schema.js";
import { bandOf, type FrequencyChannel } from "../aggregate/channels.js";
import { ratioOf } from "../aggregate/decibels.js";
import { BATCH, DrawnBeams } from "./drawn-beam.js";
import { PER_WORD, type Stream } from "./random.js";
import { NEPERS_PER_DB, Station, STATION_LENGTH } from "./stations.js";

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

/** A spread this small selects the quick tables of a `GainAlong`, which are at most 0.1 dB high. */
const HAIR_DEG = 1e-6;

/** An array among those that some `DrawnBeams` knows. */
interface SteeredArray {
  drawn: DrawnBeams;
  antenna: number;
}

const words = new Int32Array(BATCH);

function leakagePeakOf(antenna: ArrayAntenna): number {
  return leakageGain(antenna, ratioOf(antenna.elementGainDbi), antenna.subArrayRows, antenna.rows * antenna.columns);
}

export class Emitter {
  private ownLevel: number = 0;
  private leakageLevel: number = 0;
  /** The chance that a sector is on, given the downlink of the whole network. */
  private sendingPercent: number = 0;
  private readonly fixedGain?: GainAlong;
  private readonly clutterDb?: ReturnType<typeof drawnClutterLoss>;
  private readonly entryDb?: ReturnType<typeof entryLoss>[];

  constructor(
    private readonly network: Network,
    private readonly modes: Levels[],
    private readonly array: SteeredArray | undefined,
    radarFlies: boolean,
  ) {
    const { transmitter, listed, belowRoofsPercent, indoorPercent } = network;
    const { frequencyGhz } = transmitter;
    if (!listed && array === undefined)
      this.fixedGain = transmitterGain({ ...transmitter, azimuthDeg: 0, offAxisDeg: undefined });
    if (belowRoofsPercent > 0) this.clutterDb = drawnClutterLoss(frequencyGhz, radarFlies ? "slant" : "terrestrial");
    if (indoorPercent > 0)
      this.entryDb = [entryLoss(frequencyGhz, "traditional"), entryLoss(frequencyGhz, "efficient")];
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

  /** The most `emission` that a site's antennas can give in this snapshot. */
  mostEmission(): number {
    const { transmitter, sectors } = this.network;
    const peak = ratioOf(transmitter.antenna.gainDbi);
    const leakagePeak = hasArray(transmitter) ? leakagePeakOf(transmitter.antenna) : peak;
    return sectors * (this.ownLevel * peak + this.leakageLevel * leakagePeak);
  }

  /** Draws the `emission` and the `txGain` of the stations from `first` to `end`, which are offsets into `stations`. */
  draw(stream: Stream, stations: Float64Array, first: number, end: number): void {
    if (this.sendingPercent === 0 || this.ownLevel + this.leakageLevel === 0)
      for (let at = first; at < end; at += STATION_LENGTH) stations[at + Station.emission] = 0;
    else if (this.array === undefined)
      for (let at = first; at < end; at += STATION_LENGTH) this.drawFixed(stream, stations, at);
    else
      for (let at = first; at < end; at += BATCH * STATION_LENGTH)
        this.drawSteered(this.array, stream, stations, at, Math.min(BATCH, (end - at) / STATION_LENGTH));
    if ((this.clutterDb ?? this.entryDb) === undefined) return;
    for (let at = first; at < end; at += STATION_LENGTH) {
      if (stations[at + Station.emission] === 0 || stations[at + Station.onLand] === 0) continue;
      const share = this.throughBuildings(stream, stations[at + Station.pathKm], stations[at + Station.txElevationDeg]);
      stations[at + Station.emission] *= share;
    }
  }

  private drawFixed(stream: Stream, stations: Float64Array, at: number): void {
    const { network, fixedGain } = this;
    const { azimuthDeg, offAxisDeg = 0 } = network.transmitter;
    const turnDeg = azimuthDeg === undefined ? 360 * stream.next() : stations[at + Station.backAzimuthDeg] - azimuthDeg;
    let sum = 0;
    let on = 0;
    for (let sector = 0; sector < network.sectors; sector++) {
      if (!stream.chance(this.sendingPercent)) continue;
      const offDeg = Math.max(offAxisDeg, Math.abs(wrapDeg(turnDeg + (360 * sector) / network.sectors)));
      const gainDbi =
        fixedGain?.(offDeg, stations[at + Station.txElevationDeg], HAIR_DEG, HAIR_DEG) ??
        stations[at + Station.txGainDbi];
      sum += exp(NEPERS_PER_DB * gainDbi);
      on++;
    }
    stations[at + Station.txGain] = sum / on;
    stations[at + Station.emission] = sum * (this.ownLevel + this.leakageLevel);
  }

  private drawSteered(
    { drawn, antenna }: SteeredArray,
    stream: Stream,
    stations: Float64Array,
    first: number,
    count: number,
  ): void {
    const { network, ownLevel, leakageLevel, sendingPercent } = this;
    const { azimuthDeg } = network.transmitter;
    const { elevationsDeg, turnsDeg, bits, chances, gains, sending } = drawn;
    // With no azimuth a listed site faces the radar, as in a review, and a scattered one faces any way.
    const degreesPerWord = network.listed ? 0 : 360 * PER_WORD;
    stream.fill(words, count);
    for (let i = 0, at = first; i < count; i++, at += STATION_LENGTH) {
      elevationsDeg[i] = stations[at + Station.txElevationDeg];
      turnsDeg[i] =
        azimuthDeg === undefined ? degreesPerWord * words[i] : stations[at + Station.backAzimuthDeg] - azimuthDeg;
    }
    for (let sector = 0; sector < network.sectors; sector++) {
      stream.fill(bits[sector], count);
      if (sendingPercent < 100) stream.fill(chances[sector], count);
    }
    const level = ownLevel + leakageLevel;
    drawn.draw(antenna, count, network.sectors, sendingPercent, ownLevel / level, leakageLevel / level);
    for (let i = 0, at = first; i < count; i++, at += STATION_LENGTH) {
      stations[at + Station.txGain] = gains[i] / sending[i];
      stations[at + Station.emission] = level * gains[i];
    }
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
  let drawn: DrawnBeams | undefined;
  const arrays = new Map<string, SteeredArray>();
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
    drawn ??= new DrawnBeams();
    if (!arrays.has(key)) arrays.set(key, { drawn, antenna: drawn.add(antenna, elevationDeg, heightM ?? altitudeM!) });
    return new Emitter(network, modes, arrays.get(key), flies(radar));
  });
}
