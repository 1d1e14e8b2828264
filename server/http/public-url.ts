// The address at which a reverse proxy offers the service.

import type { RequestHandler } from "express";
import type { ServiceSettings } from "./settings.js";

/** The public address's path, such as "/radar". Empty if there is none. */
export function basePathOf({ publicUrl }: ServiceSettings): string {
  return publicUrl === undefined ? "" : new URL(publicUrl).pathname.replace(/\/+$/, "");
}

/** Some proxies take the base path off a request and some pass it on, so both are served. */
export function belowBasePath(basePath: string): RequestHandler {
  return (request, response, next) => {
    const rest = request.url.slice(basePath.length);
    if (basePath === "" || !request.url.startsWith(basePath)) return next();
    // The page's own addresses are relative, and need the last slash.
    if (request.path === basePath) return response.redirect(308, `${basePath}/${rest}`);
    if (rest.startsWith("/")) request.url = rest;
    next();
  };
}
