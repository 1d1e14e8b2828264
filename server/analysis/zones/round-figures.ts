// Automatic radii and cell sizes come from short lists of round figures. A small change to a study then leaves them the
// same, so its cached losses can be used again.

const RADIUS_STEPS = [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8];
const RADII_KM = [0.1, 1, 10, 100, 1000].flatMap((decade) =>
  RADIUS_STEPS.map((step) => Number((step * decade).toPrecision(2))),
);
const CELLS_M = [10, 20, 30, 50, 100, 150, 200, 300, 500, 1000, 2000, 5000];

export function roundRadiusUpKm(radiusKm: number): number {
  return RADII_KM.find((figure) => figure >= radiusKm) ?? RADII_KM.at(-1)!;
}

export function roundCellUpM(cellM: number): number {
  return CELLS_M.find((figure) => figure >= cellM) ?? CELLS_M.at(-1)!;
}
