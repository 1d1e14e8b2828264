import { createHash, timingSafeEqual } from "node:crypto";
import { isIPv4 } from "node:net";
import type { Request, RequestHandler } from "express";
import { refusal } from "../jobs/engine/refusal.js";

export function isLoopback(address: string): boolean {
  const plain = address.replace(/^::ffff:/i, "");
  return plain === "::1" || (isIPv4(plain) && plain.startsWith("127."));
}

/**
 * Keeps other websites' pages away from a local server, which may have no token. The browser names such a site in
 * Origin or, with DNS rebinding, in Host. Any port is accepted in Host, since a tunnel may have changed it.
 * Behind a proxy, the public address is accepted too.
 */
export function localOnly(publicUrl: string | undefined): RequestHandler {
  const outside = publicUrl === undefined ? undefined : new URL(publicUrl);
  return (request, _, next) => {
    const host = (request.headers.host ?? "").toLowerCase();
    const name = host.replace(/:\d+$/, "");
    const isLocal = name === "localhost" || isLoopback(name.replace(/^\[(.*)\]$/, "$1"));
    if (!isLocal && name !== outside?.hostname)
      throw refusal(
        "forbidden",
        "This server answers only as localhost, 127.0.0.1 or its --public-url; to share it, give that, or --host and --token",
      );
    const origin = request.headers.origin?.toLowerCase();
    if (origin !== undefined && origin !== outside?.origin && !(isLocal && origin === `http://${host}`))
      throw refusal("forbidden", "This server answers no other site's page; behind a proxy, give it --public-url");
    next();
  };
}

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

export function checkToken(request: Request, token: string | undefined): void {
  if (token === undefined) return;
  const given = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? "")?.[1];
  if (given === undefined)
    throw refusal("unauthorized", 'This server needs its token, in the header "Authorization: Bearer TOKEN"');
  if (!timingSafeEqual(digest(given), digest(token))) throw refusal("unauthorized", "That is not this server's token");
}
