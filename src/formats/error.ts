/** A file that cannot be read as its format. The message names the cause and the cure. */
export class FormatError extends Error {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super(message);
  }
}
