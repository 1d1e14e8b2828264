import { InvalidArgumentError } from "commander";

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

/** Loads a command's module only when the command runs, since start-up is a large part of a short run. */
export function from<Arguments extends unknown[]>(load: () => Promise<(...args: Arguments) => unknown>) {
  return async (...args: Arguments): Promise<void> => void (await (await load())(...args));
}
