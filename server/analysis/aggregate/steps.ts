// Long searches are generators, so that a caller can report their progress and stop them between any two steps.

/** Work that yields how much of it is done, from 0 to 1, and returns its result. A lower figure than before is only a pause. */
export type Steps<Result = void> = Generator<number, Result, void>;

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same work, as the part of a larger one that lies between two fractions. */
export function* between<Result>(from: number, to: number, steps: Steps<Result>): Steps<Result> {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
    yield from + step.value * (to - from);
  }
}

type Part = <Result>(steps: Steps<Result>, weight?: number) => Steps<Result>;

/** Shares some work out among its parts, which run in turn. Their weights, 1 by default, add up to `total`. */
export function partsOf(total: number): Part {
  let done = 0;
  return (steps, weight = 1) => between(done / total, (done += weight) / total, steps);
}

/** For parts whose number is not known beforehand: each gets a third of what is left. */
export function openParts(): Part {
  let left = 1;
  return (steps) => between(1 - left, 1 - (left *= 2 / 3), steps);
}
