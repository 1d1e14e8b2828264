const NUMBER = /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?\s*$/i;

/** `count` numbers between commas, as typed or as pasted from our own output; undefined for anything else. */
export function numbersIn(text: string, count: number): number[] | undefined {
  const parts = text
    .replaceAll("−", "-")
    .replace(/^\s*\[|\]\s*$/g, "")
    .split(",");
  return parts.length === count && parts.every((part) => NUMBER.test(part)) ? parts.map(Number) : undefined;
}
