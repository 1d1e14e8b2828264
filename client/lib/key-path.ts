/** Keys are named as the server names them in a fault: `radars[0].antenna.gainDbi`. */
export function stepsOf(path: string): (string | number)[] {
  return [...path.matchAll(/\[(\d+)\]|[^.[\]]+/g)].map(([step, index]) => (index === undefined ? step : Number(index)));
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function valueAt(root: unknown, path: string): unknown {
  return stepsOf(path).reduce<unknown>(
    (value, step) => (typeof value === "object" && value !== null ? Reflect.get(value, step) : undefined),
    root,
  );
}

// `transmitter` is required, so it stays even when it is an empty object.
const NEVER_PRUNED = "transmitter";

function replaced(parent: unknown, [step, ...rest]: (string | number)[], value: unknown): unknown {
  if (typeof step === "number") {
    const items = Array.isArray(parent) ? (parent as unknown[]) : [];
    const item = rest.length === 0 ? value : replaced(items[step], rest, value);
    return item === undefined ? items.toSpliced(step, 1) : items.toSpliced(step, 1, item);
  }
  const members = isObject(parent) ? { ...parent } : {};
  const member = rest.length === 0 ? value : replaced(members[step], rest, value);
  const emptied = value === undefined && isObject(member) && Object.keys(member).length === 0 && step !== NEVER_PRUNED;
  if (member === undefined || emptied) delete members[step];
  else members[step] = member;
  return members;
}

/** A copy with one key changed. `undefined` removes the key, and any object that is then empty. */
export function withValue<Root>(root: Root, path: string, value: unknown): Root {
  if (value === undefined && valueAt(root, path) === undefined) return root;
  return replaced(root, stepsOf(path), value) as Root;
}

/** Whether `path` is `parent` or lies under it. */
export function isWithin(path: string, parent: string): boolean {
  return path === parent || path.startsWith(`${parent}.`) || path.startsWith(`${parent}[`);
}

export function sameJson(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
