import { InputError } from "../../../terrain/input-error.js";

/** A problem with Redis or the workers that the operator can fix. It gives exit status 2, or HTTP 503. */
export class QueueError extends InputError {
  readonly code = "unavailable";
}
