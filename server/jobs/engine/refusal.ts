import { InputError } from "../../../terrain/input-error.js";
import { shown } from "../../study/fault.js";
import type { ApiError, RefusalCode } from "./answers.js";

/** A failed request. `told` goes to the client. `trace`, the stack of an unexpected error, goes only to the log. */
export class Refusal extends Error {
  constructor(
    readonly told: ApiError,
    readonly trace?: string,
  ) {
    super(told.message);
  }
}

export function refusal(code: RefusalCode, message: string): Refusal {
  return new Refusal({ message, code });
}

export function resultGone(): Refusal {
  return refusal(
    "gone",
    "This result is no longer held: newer ones took its place, the server restarted, or it was deleted; run the study again",
  );
}

export function notKept(): Refusal {
  return refusal("not-found", "There is no such kept result; someone may have deleted it");
}

export function noSuchFile(name: string, files: string[]): Refusal {
  return refusal("not-found", `This result has no file ${shown(name)}; it has ${files.join(", ")}`);
}

export function noLayers(): Refusal {
  return refusal("not-found", "Only a zone's result has layers");
}

export function shuttingDown(): Refusal {
  return refusal("unavailable", "The server is shutting down; try again when it is back");
}

const STORAGE_FAULTS: Record<string, string> = {
  ENOSPC: "its disk is full",
  EDQUOT: "its disk quota is used up",
  EROFS: "its disk is read-only",
  EACCES: "the server has no permission there",
  EPERM: "the server has no permission there",
};

export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof InputError) {
    const { code, faults } = error as Pick<ApiError, "code" | "faults">;
    return new Refusal({ message: error.message, field: error.field, code, faults });
  }
  const trace = error instanceof Error ? (error.stack ?? error.message) : String(error);
  const reason = STORAGE_FAULTS[(error as NodeJS.ErrnoException | undefined)?.code ?? ""];
  if (reason !== undefined)
    return new Refusal({ message: `The data folder cannot be used: ${reason}`, code: "storage" }, trace);
  const message = "This is a fault of ours, not of your input. Please report it with the study and the server's log";
  return new Refusal({ message, code: "internal" }, trace);
}
