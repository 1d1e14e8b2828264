import { InputError } from "../../../terrain/input-error.js";

/** Redis or the workers are not as they must be, which whoever runs them can mend: exit status 2, or HTTP 503. */
export class QueueError extends InputError {
  readonly code = "unavailable";
}
