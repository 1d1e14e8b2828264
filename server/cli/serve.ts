import { statSync } from "node:fs";
import path from "node:path";
import { InputError } from "../../terrain/input-error.js";
import { startService } from "../http/service.js";
import type { ServiceSettings } from "../http/settings.js";
import { DEFAULT_LIMITS, FIXED_LIMITS, type Limits } from "../jobs/engine/limits.js";
import { configuredRedis } from "../jobs/queue/address.js";
import { DEFAULT_THREADS } from "../jobs/thread-runner.js";
import { shown } from "../study/fault.js";
import { parseJson } from "../study/parse-json.js";

type Options = Partial<
  Record<"port" | "host" | "data" | "token" | "threads" | "redis" | "mapStyle" | "publicUrl", string>
>;

/** A setting's text, and the flag or variable that it came from. */
interface Given {
  text: string;
  from: string;
}

const LOG_LEVELS = ["debug", "info", "warn", "error", "silent"];

export async function serveCommand(options: Options): Promise<void> {
  const settings = settingsFrom(options);
  // Connect once, so that a wrong Redis address or password is reported at start-up, not with the first study.
  if (settings.redis) await (await (await import("../jobs/queue/queue-runner.js")).queueRunner(settings.redis)).close();
  const service = await startService(settings);
  // A second signal finds no handler, and ends the process at once.
  const stop = (): void => {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    void service.close();
  };
  process.on("SIGINT", stop).on("SIGTERM", stop);
  console.log(`radarzone is serving at ${service.url}`);
}

/** An empty variable counts as unset, since Docker Compose passes an unset variable as an empty one. */
function variable(name: string): Given | undefined {
  const text = process.env[name];
  return text ? { text, from: name } : undefined;
}

export function settingsFrom(options: Options): ServiceSettings {
  const given = (key: keyof Options): Given | undefined => {
    const flag = key.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`);
    const text = options[key];
    if (text === "") throw new InputError("is empty", `--${flag}`);
    return text === undefined
      ? variable(`RADARZONE_${flag.replace("-", "_").toUpperCase()}`)
      : { text, from: `--${flag}` };
  };
  const token = given("token");
  if (token !== undefined && !/^[!-~]+$/.test(token.text))
    throw new InputError("must be ASCII without spaces, to fit in a header", token.from);
  const logLevel = checked(variable("RADARZONE_LOG_LEVEL"), `one of ${LOG_LEVELS.join(", ")}`, (text) =>
    LOG_LEVELS.includes(text),
  );
  return {
    port: wholeNumber(given("port") ?? variable("PORT"), 0, 65535) ?? 8730,
    host: given("host")?.text.replace(/^\[(.*)\]$/, "$1") ?? "127.0.0.1",
    dataDir: dataFolder(given("data") ?? { text: "radarzone-data", from: "--data" }),
    token: token?.text,
    threads: wholeNumber(given("threads"), 1, 256) ?? DEFAULT_THREADS,
    redis: configuredRedis(options.redis),
    publicUrl: publicAddress(given("publicUrl")),
    mapStyleUrl:
      checked(given("mapStyle"), "an http or https address", isWebAddress) ??
      "https://tiles.openfreemap.org/styles/liberty",
    limits: limitsFrom(variable("RADARZONE_LIMITS")),
    logLevel: logLevel ?? "info",
    warmUp: checked(variable("RADARZONE_WARM_UP"), "true or false", (text) => /^(true|false)$/.test(text)) !== "false",
  };
}

function checked(given: Given | undefined, wanted: string, sound: (text: string) => boolean): string | undefined {
  if (given === undefined || sound(given.text)) return given?.text;
  throw new InputError(`must be ${wanted}, not ${shown(given.text)}`, given.from);
}

function wholeNumber(given: Given | undefined, least: number, most: number): number | undefined {
  const sound = (text: string): boolean => /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most;
  return given && Number(checked(given, `a whole number from ${least} to ${most}`, sound));
}

/** Strict, because the address's origin is written into the page's content security policy. */
function isWebAddress(text: string): boolean {
  return URL.canParse(text) && /^https?:\/\/[\w.:[\]-]+$/.test(new URL(text).origin);
}

function publicAddress(given: Given | undefined): string | undefined {
  if (given === undefined) return undefined;
  if (!isWebAddress(given.text) || /[?#@]/.test(given.text))
    throw new InputError("must be an address such as https://example.org/radar, with no query or password", given.from);
  const { origin, pathname } = new URL(given.text);
  // Otherwise a request could not be told from one whose base path the proxy has taken off.
  if (/^\/(api|assets)?\/|^\/(api|assets)$/.test(pathname))
    throw new InputError("its path may not start with /api, /assets or //; choose another", given.from);
  return origin + pathname.replace(/\/+$/, "");
}

function dataFolder({ text, from }: Given): string {
  try {
    if (statSync(text).isDirectory()) return path.resolve(text);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return path.resolve(text);
  }
  throw new InputError(`${text} is not a folder that can be used; name one, or one to be made`, from);
}

function limitsFrom(given: Given | undefined): Limits {
  if (given === undefined) return DEFAULT_LIMITS;
  const changes = parseJson(given.text, given.from);
  if (typeof changes !== "object" || changes === null || Array.isArray(changes))
    throw new InputError('must be a JSON object, such as {"queuedJobs": 200}', given.from);
  const keys = (Object.keys(DEFAULT_LIMITS) as (keyof Limits)[]).filter((key) => !FIXED_LIMITS.includes(key));
  for (const [key, value] of Object.entries(changes)) {
    if (!keys.includes(key as keyof Limits))
      throw new InputError(`${shown(key)} is not one of ${keys.join(", ")}`, given.from);
    if (!Number.isSafeInteger(value) || value < 1)
      throw new InputError(`${key} must be a whole number over 0, not ${shown(value)}`, given.from);
  }
  return { ...DEFAULT_LIMITS, ...changes };
}
