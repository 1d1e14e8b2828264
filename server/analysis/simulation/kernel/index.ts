// The gains of arrays whose beams are drawn, four at a time, in AssemblyScript. `../drawn-beam.ts` is the only caller,
// and makes the tables.
import { add, all, div, line, most, mul, root, sin, sub, times } from "../../../propagation/p452/kernel/losses/lanes";

/** An antenna is a list of 32-bit floats in this order. A table is given by its offset in the list. */
enum Key {
  sinTilt,
  cosTilt,
  backGain,
  rowSpacing,
  columnSpacing,
  bareShare,
  subArrayShare,
  beamShare,
  turns,
  elevations,
  rows,
  columns,
  across,
  up,
  subArray,
}

/** A batch is these arrays of 32-bit numbers, one after the other. Then `bits` and `chance` repeat for each sector. */
enum Column {
  elevationDeg,
  turnDeg,
  gain,
  sending,
  bits,
  chance,
}

const QUANTILE_BITS = 10;

export function allocate(bytes: usize): usize {
  return heap.alloc(bytes);
}

function given(antenna: usize, key: Key): v128 {
  return v128.load_splat<f32>(antenna + 4 * key);
}

function tableAt(antenna: usize, key: Key): usize {
  return antenna + 4 * <usize>load<f32>(antenna + 4 * key);
}

// A look-up gives two neighbouring numbers for each lane. A function can return only one, so they are left here.
let firsts = i32x4(0, 0, 0, 0);
let seconds = i32x4(0, 0, 0, 0);

function lookUp(table: usize, indices: v128): void {
  const at = i32x4.add(i32x4.splat(<i32>table), i32x4.shl(indices, 2));
  const low = v128.load64_lane(i32x4.extract_lane(at, 1), v128.load64_zero(i32x4.extract_lane(at, 0)), 1);
  const high = v128.load64_lane(i32x4.extract_lane(at, 3), v128.load64_zero(i32x4.extract_lane(at, 2)), 1);
  firsts = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
  seconds = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
}

/** Interpolates a function of a share from 0 to 1. Its table starts with the number of its steps. */
function read(table: usize, share: v128): v128 {
  const place = mul(most(all(0), share), v128.load_splat<f32>(table));
  const step = f32x4.floor(place);
  // Adding 2²³ leaves a whole number in the low bits, which is quicker than converting it.
  lookUp(table + 4, v128.xor(add(step, all(8388608)), all(8388608)));
  return add(firsts, mul(sub(place, step), sub(seconds, firsts)));
}

function fraction(x: v128): v128 {
  return sub(x, f32x4.floor(x));
}

/** For any angle. */
function cosDeg(angleDeg: v128): v128 {
  const fromHalfTurn = f32x4.abs(sub(fraction(times(1.0 / 360, angleDeg)), all(0.5)));
  return sin(line(-Math.PI / 2, 2 * Math.PI, fromHalfTurn));
}

/**
 * For each of the first `count` sites in a batch of `room`, counts the sectors whose `chance` is at most `mostChance`,
 * and sums their gains. A gain is the beam's for `ownShare` of the power, and the leakage's for `leakageShare`.
 */
export function drawSites(
  antenna: usize,
  batch: usize,
  room: i32,
  count: i32,
  sectors: i32,
  mostChance: i32,
  ownShare: f64,
  leakageShare: f64,
): void {
  const column = 4 * room;
  const sinTilt = given(antenna, Key.sinTilt);
  const cosTilt = given(antenna, Key.cosTilt);
  const cosApart = cosDeg(all(360.0 / sectors));
  const sinApart = cosDeg(all(360.0 / sectors - 90));
  const lowBits = i32x4.splat((1 << QUANTILE_BITS) - 1);
  for (let at = batch; at < batch + 4 * count; at += 16) {
    const turnDeg = v128.load(at + Column.turnDeg * column);
    const rise = sin(times(Math.PI / 180, v128.load(at + Column.elevationDeg * column)));
    const level = root(most(all(0), sub(all(1), mul(rise, rise))));
    let ahead = mul(level, cosDeg(turnDeg));
    let y = mul(level, cosDeg(sub(turnDeg, all(90))));
    let sum = all(0);
    let sending = all(0);
    for (let draws = at; draws < at + 2 * column * sectors; draws += 2 * column) {
      // The path as a unit vector: x ahead of the tilted panel, y to its side, and z up it.
      const x = sub(mul(ahead, cosTilt), mul(rise, sinTilt));
      const z = add(mul(rise, cosTilt), mul(ahead, sinTilt));
      const flat = most(all(1e-15), root(add(mul(x, x), mul(y, y))));
      const across = read(tableAt(antenna, Key.across), line(0.5, 0.5, div(x, flat)));
      const up = read(tableAt(antenna, Key.up), line(0.5, 0.5, z));
      const element = most(mul(across, up), given(antenna, Key.backGain));
      const subArray = read(tableAt(antenna, Key.subArray), line(0.5, 0.5, z));

      const bits = v128.load(draws + Column.bits * column);
      lookUp(tableAt(antenna, Key.turns), i32x4.shl(v128.and(bits, lowBits), 1));
      const sinTurn = firsts;
      const cosTurn = seconds;
      lookUp(tableAt(antenna, Key.elevations), i32x4.shl(v128.and(i32x4.shr_u(bits, QUANTILE_BITS), lowBits), 1));
      const beamY = mul(seconds, sinTurn);
      const beamZ = add(mul(firsts, cosTilt), mul(mul(seconds, cosTurn), sinTilt));
      const rows = read(tableAt(antenna, Key.rows), fraction(mul(given(antenna, Key.rowSpacing), sub(z, beamZ))));
      const columnCycles = mul(given(antenna, Key.columnSpacing), sub(y, beamY));
      const array = mul(rows, read(tableAt(antenna, Key.columns), fraction(columnCycles)));

      const formed = add(given(antenna, Key.subArrayShare), mul(given(antenna, Key.beamShare), array));
      const leakage = add(given(antenna, Key.bareShare), mul(subArray, formed));
      const gain = mul(element, add(times(ownShare, mul(subArray, array)), times(leakageShare, leakage)));
      const isOn = i32x4.le_s(v128.load(draws + Column.chance * column), i32x4.splat(mostChance));
      sum = add(sum, v128.and(isOn, gain));
      sending = add(sending, v128.and(isOn, all(1)));

      const turned = sub(mul(ahead, cosApart), mul(y, sinApart));
      y = add(mul(ahead, sinApart), mul(y, cosApart));
      ahead = turned;
    }
    v128.store(at + Column.gain * column, sum);
    v128.store(at + Column.sending * column, sending);
  }
}
