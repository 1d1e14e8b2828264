import { InputError } from "../../../terrain/input-error.js";

export interface RedisAddress {
  host: string;
  port: number;
  db: number;
  username?: string;
  password?: string;
  tls?: { servername?: string };
}

const USUAL_PORT = 6379;

/** The error never quotes the address: in a malformed one, a password could be anywhere. */
export function parseAddress(text: string, from = "--redis"): RedisAddress {
  const refusal = new InputError(
    "must be redis://HOST:PORT, or in full redis://USER:PASSWORD@HOST:PORT/DATABASE, with rediss:// for TLS; percent-encode any special character in the password",
    from,
  );
  if (!/^rediss?:\/\/[^?#\s]+$/.test(text) || !URL.canParse(text)) throw refusal;
  const { protocol, hostname, port, pathname, username, password } = new URL(text);
  if (hostname === "" || port === "0" || !/^(\/\d{0,4})?$/.test(pathname)) throw refusal;
  try {
    return {
      host: hostname.replace(/^\[(.*)\]$/, "$1"),
      port: Number(port || USUAL_PORT),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || undefined,
      tls: protocol === "rediss:" ? { servername: /^[\d.]+$|:/.test(hostname) ? undefined : hostname } : undefined,
    };
  } catch {
    throw refusal;
  }
}

/** The checked address from `--redis`, or else from RADARZONE_REDIS, which counts as unset if it is empty. */
export function configuredRedis(option: string | undefined): string | undefined {
  const text = option ?? (process.env.RADARZONE_REDIS || undefined);
  if (text !== undefined) parseAddress(text, option === undefined ? "RADARZONE_REDIS" : "--redis");
  return text;
}

/** The Redis server's name for messages and logs, without the user or the password. */
export function redisName({ host, port, db }: RedisAddress): string {
  return `Redis at ${host.includes(":") ? `[${host}]` : host}:${port}${db === 0 ? "" : `/${db}`}`;
}

/** The text of an error that is safe to show. The error itself holds the command, and so perhaps the password. */
export function reasonOf(error: unknown, { password }: RedisAddress): string {
  const { code, message = String(error) } = error as Partial<NodeJS.ErrnoException>;
  const reason = code ?? message.replace(/, with args beginning with.*/s, "");
  return password === undefined ? reason : reason.replaceAll(password, "…");
}
