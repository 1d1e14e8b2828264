// The hidden folder in which an output folder's files are made, and the swap that puts them all in place.

import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import path from "node:path";

const HOST = hostname().replace(/\W/g, "");
const NAME = /^\.radarzone-(?:(\w*)-(\d+)-)?[A-Za-z\d]{6}$/;
/** The process of another machine cannot be asked after, so its folder counts as abandoned at this age. */
const ABANDONED_MS = 24 * 3600_000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export const STAGING_PREFIX = `.radarzone-${HOST}-${process.pid}-`;

export const newFilesIn = (staging: string): string => path.join(staging, "new");
/** This folder exists only once all the new files are whole. */
const oldFilesIn = (staging: string): string => path.join(staging, "old");

/**
 * Moves every old file out and then every new one in, so that not even a kill leaves some of each. If a move fails,
 * as it does on Windows for a file that is open, the others are undone. It is synchronous, so that Ctrl-C must wait.
 */
export function swapIn(staging: string): void {
  const [folder, fresh, old] = [path.dirname(staging), newFilesIn(staging), oldFilesIn(staging)];
  const names = readdirSync(fresh);
  const moves = [
    ...names.filter((name) => existsSync(path.join(folder, name))).map((name) => [folder, old, name]),
    ...names.map((name) => [fresh, folder, name]),
  ].map(([from, to, name]) => [path.join(from, name), path.join(to, name)]);
  mkdirSync(old, { recursive: true });
  let moved = 0;
  try {
    for (; moved < moves.length; moved++) renameSync(moves[moved][0], moves[moved][1]);
  } catch (error) {
    for (const [from, to] of moves.slice(0, moved).reverse()) renameSync(to, from);
    removeIfEmpty(old, old);
    throw error;
  }
}

/** Whether a swap was begun, and was neither finished nor undone. */
export function isMidSwap(staging: string): boolean {
  return [oldFilesIn(staging), newFilesIn(staging)].every(existsSync) && readdirSync(newFilesIn(staging)).length > 0;
}

function isAbandoned(staging: string): boolean {
  const [, host, pid] = NAME.exec(path.basename(staging))!;
  if (Date.now() - statSync(staging).mtimeMs > ABANDONED_MS) return true;
  try {
    if (host === HOST) process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** Finishes the swap of a run that was killed in it, and removes what killed runs left. */
export function tidyAfterKilledRuns(folder: string): void {
  const stagings = readdirSync(folder).flatMap((name) => (NAME.test(name) ? [path.join(folder, name)] : []));
  for (const staging of stagings.filter(isAbandoned)) {
    if (isMidSwap(staging)) swapIn(staging);
    rmSync(staging, { recursive: true, force: true });
  }
}

/** Removes `folder` and those above it up to `top`, as far as they are empty. */
export function removeIfEmpty(folder: string, top: string): void {
  try {
    for (let one = folder; one.length >= top.length; one = path.dirname(one)) rmdirSync(one);
  } catch {
    // It holds something.
  }
}

const tidyings = new Set<() => void>();

function tidyAll(): void {
  for (const tidy of tidyings) tidy();
}

function onSignal(signal: NodeJS.Signals): void {
  // A program that handles the signal itself decides whether to end.
  if (process.listenerCount(signal) > 1) return;
  tidyAll();
  process.off(signal, onSignal).kill(process.pid, signal);
}

/** Calls `tidy` if the process ends before the function returned is called. */
export function beforeProcessEnds(tidy: () => void): () => void {
  if (tidyings.add(tidy).size === 1) {
    process.on("exit", tidyAll);
    for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  return () => {
    tidyings.delete(tidy);
    if (tidyings.size > 0) return;
    process.off("exit", tidyAll);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
}
