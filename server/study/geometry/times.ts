const EPOCH = /^\d{9,19}(\.\d+)?$/;
const COMPACT = /^((?:19|20)\d\d)([01]\d)([0-3]\d)[T _]?(\d\d)(\d\d)(\d\d)(Z?)$/;
const DATE_AND_TIME =
  /^(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[T\s,_]+(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([AP]M)?\s*(?:Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?(?: UTC)?$/i;

/**
 * Seconds since 1970, from a date with a time of day or from a Unix time; undefined for anything else. A time without
 * a zone is taken as UTC, since only differences matter. `order` is for a date that ends with its year.
 */
export function timeS(text: string = "", order: "day-first" | "month-first" = "day-first"): number | undefined {
  const plain = text.trim().replace(COMPACT, "$1-$2-$3T$4:$5:$6$7");
  if (EPOCH.test(plain)) {
    // Unix times come in seconds or in thousandths, millionths or billionths; only one of these gives a likely year.
    let seconds = Number(plain);
    while (seconds > 1e11) seconds /= 1000;
    return seconds;
  }
  const match = DATE_AND_TIME.exec(plain);
  if (match === null) return undefined;
  const [, one, two, three, hours, minutes, seconds = "0", half, sign, zoneHours = "0", zoneMinutes = "0"] = match;
  const date = one.length === 4 ? [one, two, three] : order === "day-first" ? [three, two, one] : [three, one, two];
  const [year, month, day] = date.map(Number);
  if (date[0].length < 4 || month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  const hour = half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
  const zoneS = (sign === "-" ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return Date.UTC(year, month - 1, day, hour, Number(minutes)) / 1000 + Number(seconds.replace(",", ".")) - zoneS;
}
