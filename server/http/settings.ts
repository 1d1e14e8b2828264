import type { EngineSettings } from "../jobs/engine/protocol.js";

export interface ServiceSettings extends EngineSettings {
  host: string;
  /** 0 for any free port. */
  port: number;
  token?: string;
  /** Where a reverse proxy offers the service, such as https://example.org/radar. */
  publicUrl?: string;
  mapStyleUrl: string;
  logLevel: string;
  /** Whether to compute the first example at the start, so that the page opens at once. */
  warmUp: boolean;
}
