import type { EngineSettings } from "../jobs/engine/protocol.js";

export interface ServiceSettings extends EngineSettings {
  host: string;
  /** 0 for any free port. */
  port: number;
  token?: string;
  mapStyleUrl: string;
  logLevel: string;
}
