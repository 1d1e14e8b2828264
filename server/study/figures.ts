// Figures as the page and the reports print them.

/** A number with a true minus sign, and with thin spaces between thousands from 10 000 up. */
export function fixed(value: number, decimals: number): string {
  if (!Number.isFinite(value)) return "–";
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split(".");
  const sign = Number(value.toFixed(decimals)) < 0 ? "−" : "";
  const grouped = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, "\u202f") : whole;
  return `${sign}${grouped}${fraction === undefined ? "" : `.${fraction}`}`;
}

/** For a figure that protects the radar by being large: a distance to keep, or a cut in power. */
export function roundedUp(value: number, decimals: number): string {
  return fixed(Math.ceil(value * 10 ** decimals - 1e-9) / 10 ** decimals, decimals);
}

/** For a figure that protects the radar by being small: a power allowed. */
export function roundedDown(value: number, decimals: number): string {
  return fixed(Math.floor(value * 10 ** decimals + 1e-9) / 10 ** decimals, decimals);
}

export const rangeFigure = (km: number): string => roundedUp(km, km > 0 && km < 10 ? 2 : 1);

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${fixed(count, 0)} ${count === 1 ? one : many}`;
}
