import { constants } from "node:zlib";
import compression from "compression";
import type { RequestHandler } from "express";

/** Events must go out one by one. Bare 32-bit values and TIFFs hardly shrink. */
const COMPRESSED = /^(text\/(?!event-stream)|[^;]*(json|xml|javascript|x-radarzone-picture))/;

/** At the quickest settings, since most clients are on the same machine or network. */
export const compressAnswers: RequestHandler = compression({
  filter: (_, response) => COMPRESSED.test(String(response.getHeader("Content-Type"))),
  level: constants.Z_BEST_SPEED,
  chunkSize: 2 ** 18,
  brotli: { chunkSize: 2 ** 18, params: { [constants.BROTLI_PARAM_QUALITY]: 1 } },
});
