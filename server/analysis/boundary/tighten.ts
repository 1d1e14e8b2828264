// Simulated annealing of a fence. Its cost is its area plus a price for each corner. The price rises until few enough
// corners are left, and then those are moved and traded for others, to hold as little area as they can.
import { InputError } from "../../../terrain/input-error.js";
import { seededRandom } from "../scene/random.js";
import type { Accepts, Detour, Edge, Fence } from "./fence.js";

const PRICE_RISE = 1.25;
const MOST_ROUNDS = 250;
/** Trials in each round, for each corner and at least. */
const THINNING_TRIALS = { perCorner: 12, least: 5000 };
const POLISHING = { rounds: 100, perCorner: 12, least: 2500 };
/** The usual rise in area that a trial may cause, as a share of the price: at first, and at the end. */
const HEAT = { thinning: 0.06, first: 0.15, last: 0.003 };
/** In square seconds. A corner that saves less than this is not worth printing. */
const LEAST_PRICE = 2;
/** Length costs a little too, or islands would hang on needles. It is a share of the root of a corner's price. */
const LENGTH_PRICE = 0.12;
/** A corner's shortest move, as a share of its edges' length. */
const SHORTEST_MOVE = 0.004;

/** `pause` is awaited between rounds. */
export async function tighten(
  fence: Fence,
  mostCorners: number,
  firstPrice: number,
  pause: () => Promise<void>,
): Promise<void> {
  const random = seededRandom(1);
  const trial = trialsOn(fence, random);
  let price = firstPrice;
  const round = async (trials: number, heat: number, limit: number): Promise<void> => {
    const temperature = heat * Math.min(price, fence.area / fence.corners);
    const perLength = LENGTH_PRICE * Math.sqrt(Math.min(price, fence.area / fence.corners));
    const accepts: Accepts = (area, corners, length) =>
      (corners <= 0 || fence.corners + corners <= limit) &&
      area + price * corners + perLength * length < -temperature * Math.log(random());
    for (let count = 0; count < trials; count++) trial(accepts);
    await pause();
  };

  for (let count = 0; fence.corners > mostCorners; count++, price *= PRICE_RISE) {
    if (count === MOST_ROUNDS)
      throw new InputError(
        `this zone needs more than ${mostCorners} corners; give ${fence.corners} or more`,
        "boundary",
      );
    const trials = Math.max(THINNING_TRIALS.least, THINNING_TRIALS.perCorner * fence.corners);
    await round(trials, HEAT.thinning, fence.corners);
  }
  price = Math.min(price, fence.area / fence.corners);
  for (let count = 0; count < POLISHING.rounds; count++) {
    const heat = HEAT.first * (HEAT.last / HEAT.first) ** (count / POLISHING.rounds);
    await round(Math.max(POLISHING.least, POLISHING.perCorner * fence.corners), heat, mostCorners);
    // The price settles where nearly all the corners allowed are in use.
    price = Math.max(LEAST_PRICE, price * (fence.corners < mostCorners ? 0.9 : 1.05));
  }
}

type Change = [removed: Edge[], detours: Detour[]];

/** Makes a function that tries one random change. */
function trialsOn(fence: Fence, random: () => number): (accepts: Accepts) => void {
  const { edges, aspect } = fence;
  const anyEdge = (): Edge => edges[Math.floor(random() * edges.length)];
  const lengthOf = ({ ax, ay, bx, by }: Edge): number => fence.lengthOf(bx - ax, by - ay);
  const signedShare = (): number => (random() < 0.5 ? -1 : 1) * SHORTEST_MOVE ** random();
  /** The whole second at some share of the way along an edge, moved by about `spread` in any direction. */
  const near = ({ ax, ay, bx, by }: Edge, share: number, spread: number = 1): number[] => [
    Math.round(ax + share * (bx - ax) + ((2 * random() - 1) * spread) / aspect),
    Math.round(ay + share * (by - ay) + (2 * random() - 1) * spread),
  ];
  const runFrom = (first: Edge, count: number): Edge[] => {
    const run = [first];
    while (run.length < count && run.at(-1)!.next !== first) run.push(run.at(-1)!.next);
    return run;
  };
  const through = (first: Edge, count: number, corners: number[]): Change => {
    const run = runFrom(first, count);
    return [run, [[first.previous, corners, run.at(-1)!.next]]];
  };

  const moveCorner = (edge: Edge): Change =>
    through(edge, 2, near(edge, 1, 1 + Math.abs(signedShare()) * Math.min(lengthOf(edge), lengthOf(edge.next))));
  const slideCorner = (edge: Edge): Change =>
    through(edge, 2, random() < 0.5 ? near(edge, 1 + signedShare()) : near(edge.next, signedShare()));
  /** Slides both ends of the next edge, which lets it turn about the point where it touches the zone. */
  const turnEdge = (edge: Edge): Change => {
    const [after, share] = [edge.next.next, signedShare()];
    const otherShare = (share * lengthOf(edge) * (6 * random() - 3)) / lengthOf(after);
    return through(edge, 3, [...near(edge, 1 + share), ...near(after, otherShare)]);
  };
  const dropCorner = (edge: Edge): Change => through(edge, 2, []);
  /** Drops the next edge, and lets its neighbours run on to meet, or nearly so. */
  const dropEdge = (edge: Edge): Change => {
    const { ax, ay, bx, by } = edge.next.next;
    const meeting =
      ((ax - edge.ax) * (by - ay) - (ay - edge.ay) * (bx - ax)) /
      ((edge.bx - edge.ax) * (by - ay) - (edge.by - edge.ay) * (bx - ax));
    const spread = 1 + Math.abs(signedShare()) * lengthOf(edge.next);
    const meets = Number.isFinite(meeting) && meeting > 0 && random() < 0.7;
    return through(edge, 3, meets ? near(edge, meeting, spread) : near(edge.next, random(), spread));
  };
  const addCorner = (edge: Edge): Change => through(edge, 1, near(edge, random(), 1 + random() ** 2 * lengthOf(edge)));
  const cutCorner = (edge: Edge): Change => through(edge, 2, [...near(edge, random()), ...near(edge.next, random())]);
  const fillHole = (edge: Edge): Change => {
    const ring = runFrom(edge, 6);
    return ring.at(-1)!.next === edge ? [ring, []] : dropCorner(edge);
  };
  /** Swaps the ends of two stretches of fence. That joins two rings into one, or parts one into two. */
  const reconnect = (edge: Edge): Change => {
    const [x, y] = near(edge, random(), 2 * random() * lengthOf(edge));
    const own = runFrom(edge.previous.previous, 6);
    let [other, least] = [anyEdge(), random() < 0.2 ? 0 : Infinity];
    for (let i = 0; i < edges.length && least > 0; i++) {
      const apart = ((edges[i].bx - x) * aspect) ** 2 + (edges[i].by - y) ** 2;
      if (apart < least && !own.includes(edges[i])) [other, least] = [edges[i], apart];
    }
    const [run, otherRun] = [edge, other].map((first) => runFrom(first, 1 + Math.floor(3 * random())));
    if (run.some((one) => otherRun.includes(one))) return dropCorner(edge);
    return [
      [...run, ...otherRun],
      [
        [edge.previous, [], otherRun.at(-1)!.next],
        [other.previous, [], run.at(-1)!.next],
      ],
    ];
  };

  const changes = [
    ...[moveCorner, moveCorner, slideCorner, slideCorner, turnEdge, turnEdge, turnEdge],
    ...[dropCorner, dropEdge, dropEdge, addCorner, cutCorner, fillHole, reconnect, reconnect],
  ];
  return (accepts) => void fence.change(...changes[Math.floor(random() * changes.length)](anyEdge()), accepts);
}
