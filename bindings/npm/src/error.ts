/** A later release may add more. */
export type ErrorCode =
  | "argument"
  | "not-xmlsyl"
  | "truncated"
  | "damaged"
  | "unsupported"
  | "dictionary"
  | "base"
  | "memory"
  | "output-limit"
  | "xml-limit"
  | "internal";

/** Input is damaged, needs a dictionary or a base, or passes a limit. The message names the cause. */
export class XmlsylError extends Error {
  override readonly name = "XmlsylError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
