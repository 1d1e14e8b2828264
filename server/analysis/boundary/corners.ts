import { InputError } from "../../../terrain/input-error.js";

/** `name` is what the user calls the number, such as "--boundary". */
export function checkCorners(corners: number, name: string = "boundary"): void {
  if (!Number.isInteger(corners) || corners < 3)
    throw new InputError(`must be a whole number of corners, 3 or more, not ${corners}`, name);
}
