import type { RequestHandler } from "express";

/** For every response but the map page. It allows a report's inline styles and images, and no scripts. */
const STRICT_POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

export const commonHeaders: RequestHandler = (_, response, next) => {
  response.set({
    "Cache-Control": "no-store",
    "Content-Security-Policy": STRICT_POLICY,
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
  });
  next();
};

/** MapLibre needs workers from blobs, and inline styles. The street map is the only other origin allowed. */
export function pagePolicy(mapStyleUrl: string): string {
  const { origin } = new URL(mapStyleUrl);
  return [
    "default-src 'self'",
    "worker-src 'self' blob:",
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self' data:",
    `img-src 'self' data: blob: ${origin}`,
    `connect-src 'self' data: blob: ${origin}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}
