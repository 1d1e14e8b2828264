import { Clipper, ClipType, FillRule, type Path64, type PolyPath64, PolyTree64 } from "clipper2-ts";
import { type Outline, type Ring, STEPS_PER_DEGREE } from "./outline.js";

/** What lies in both outlines. The polygons of either may overlap, and their rings may run either way round. */
export function intersection(one: Outline, other: Outline): Outline {
  if (one.length === 0 || other.length === 0) return [];
  // Clipper works in whole numbers, and is fastest when they are small.
  const [originX, originY] = one[0][0].slice(0, 2).map((degrees) => Math.round(degrees * STEPS_PER_DEGREE));
  const pathOf = (ring: Ring, index: number): Path64 => {
    const path = Array.from({ length: ring.length / 2 - 1 }, (_, i) => ({
      x: Math.round(ring[2 * i] * STEPS_PER_DEGREE) - originX,
      y: Math.round(ring[2 * i + 1] * STEPS_PER_DEGREE) - originY,
    }));
    return Clipper.isPositive(path) === (index === 0) ? path : path.reverse();
  };
  const ringOf = ({ polygon }: PolyPath64): Ring =>
    [...polygon!, polygon![0]].flatMap(({ x, y }) => [
      (x + originX) / STEPS_PER_DEGREE,
      (y + originY) / STEPS_PER_DEGREE,
    ]);
  const childrenOf = (node: PolyPath64): PolyPath64[] => Array.from({ length: node.count }, (_, i) => node.child(i));
  const polygonsIn = (node: PolyPath64): Outline =>
    childrenOf(node).flatMap((outer) => {
      const holes = childrenOf(outer);
      return [[outer, ...holes].map(ringOf), ...holes.flatMap(polygonsIn)];
    });

  const tree = new PolyTree64();
  const [subject, clip] = [one, other].map((outline) => outline.flatMap((rings) => rings.map(pathOf)));
  Clipper.booleanOpWithPolyTree(ClipType.Intersection, subject, clip, tree, FillRule.NonZero);
  return polygonsIn(tree);
}
