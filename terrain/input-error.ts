/** An error in the user's input, not a bug of ours: exit status 2, or HTTP 400. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** The study's key at fault, such as `radars[0].position`, where there is one. It also opens the message. */
  readonly field: string | undefined;

  constructor(message: string, field?: string) {
    super(field === undefined ? message : `${field}: ${message}`);
    this.field = field;
  }
}
