import { type Request, spelled } from "./engine.js";

/** A Node `Buffer` is a `Uint8Array` too. */
export type Bytes = ArrayBufferView | ArrayBuffer;

export interface Options {
  /** The contents of a `.syldict` file, or of several. Reading finds the one that it needs, and compressing uses the last. */
  dictionary?: Bytes | readonly Bytes[];
  /** An older version, or several. Compressing makes a patch from the last, which cannot be read without it. */
  patchFrom?: Bytes | readonly Bytes[];
  /** In bytes, as the command's `--memory`. By default reading takes at most 1 GiB. */
  memoryLimit?: number;
}

export interface CompressOptions extends Options {
  /** From 1, the quickest, to 9, the smallest. The default is 6. */
  level?: number;
}

export interface DecompressOptions extends Options {
  /** The most bytes that the input may hold. */
  outputLimit?: number;
}

export interface QueryOptions extends Options {
  /** Gives each match's string value, and not its XML. */
  text?: boolean;
  /** Prefixes that match by namespace, whatever prefix the document uses. */
  namespaces?: Readonly<Record<string, string>>;
  /** Stops reading at so many matches. */
  limit?: number;
  /** Hears of what may have affected the answer, such as broken markup. The default is `console.warn`. */
  onWarning?: (warning: string) => void;
}

export function asBytes(value: unknown, name: string): Uint8Array {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  if (Object.prototype.toString.call(value) === "[object ArrayBuffer]") return new Uint8Array(value as ArrayBuffer);
  throw new TypeError(`${name} must be bytes, such as a Uint8Array, not ${value === null ? null : typeof value}`);
}

export function whole(
  value: number | undefined,
  name: string,
  least = 0,
  most = Number.MAX_SAFE_INTEGER,
): number | undefined {
  if (value === undefined || (Number.isInteger(value) && value >= least && value <= most)) return value;
  throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
}

export function requestFor(options: CompressOptions): Request {
  if (typeof options !== "object") throw new TypeError("options must be an object, such as { level: 9 }");
  const files = (name: "dictionary" | "patchFrom"): Uint8Array[] =>
    [options[name] ?? []].flat().map((file) => asBytes(file, name));
  return {
    arguments: {
      dictionary: files("dictionary"),
      base: files("patchFrom"),
      level: spelled(whole(options.level, "level", 1, 9)),
      "memory limit": spelled(whole(options.memoryLimit, "memoryLimit")),
    },
  };
}

export function queryArguments(xpath: string, options: QueryOptions): Request["arguments"] {
  if (typeof xpath !== "string") throw new TypeError("the XPath must be a string");
  return {
    xpath: spelled(xpath),
    text: options.text ? spelled("") : [],
    prefix: Object.keys(options.namespaces ?? {}).flatMap(spelled),
    uri: Object.values(options.namespaces ?? {}).flatMap(spelled),
    limit: spelled(whole(options.limit, "limit")),
  };
}
