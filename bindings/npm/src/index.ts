import { perform, text } from "./engine.js";
import { XmlsylError } from "./error.js";
import type { ModuleName } from "./files.js";
import {
  asBytes,
  type Bytes,
  type CompressOptions,
  type DecompressOptions,
  type QueryOptions,
  queryArguments,
  requestFor,
  whole,
} from "./options.js";
import { CHUNK_SIZE, checkOutput, chunksOf, replayable, transform } from "./transform.js";

export { type ErrorCode, XmlsylError } from "./error.js";
export type { Bytes, CompressOptions, DecompressOptions, QueryOptions } from "./options.js";

function allocated(size: number): Uint8Array {
  try {
    return new Uint8Array(size);
  } catch (cause) {
    throw new XmlsylError("memory", `there is no room for its ${size} bytes in one piece; use a stream`, { cause });
  }
}

function joined(pieces: Uint8Array[]): Uint8Array {
  const bytes = allocated(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

/** Compresses any bytes. They must not change until the promise is settled. */
export async function compress(bytes: Bytes, options: CompressOptions = {}): Promise<Uint8Array> {
  const chunks = chunksOf(asBytes(bytes, "the input"));
  const pieces: Uint8Array[] = [];
  for await (const piece of transform("writer", requestFor(options), chunks)) pieces.push(piece);
  return joined(pieces);
}

/** Gives back the bytes that were compressed. Damage rejects the promise with an `XmlsylError`. */
export async function decompress(bytes: Bytes, options: DecompressOptions = {}): Promise<Uint8Array> {
  const request = requestFor(options);
  const mostBytes = whole(options.outputLimit, "outputLimit");
  request.arguments.input = [asBytes(bytes, "the input")];
  // The headers tell the size, so each block can go straight to its place.
  let size = 0;
  await perform("describe", request, (name, value) => {
    if (name === "original size") size = Number(text(value));
  });
  checkOutput(size, mostBytes);
  const original = allocated(size);
  let at = 0;
  await perform("unpack", request, (_, block) => {
    original.set(block, at);
    at += block.length;
  });
  return original;
}

/** The matches of an XPath 1.0 expression, in document order. `bytes` is a compressed file, or any other that `xmlsyl q` reads. */
export async function query(bytes: Bytes, xpath: string, options: QueryOptions = {}): Promise<string[]> {
  const request = requestFor(options);
  Object.assign(request.arguments, queryArguments(xpath, options), { input: [asBytes(bytes, "the input")] });
  const matches: string[] = [];
  await perform("query", request, (name, value) => {
    if (name === "match") matches.push(text(value));
    else (options.onWarning ?? console.warn)(text(value));
  });
  return matches;
}

/** A pair of web streams, for `pipeThrough`. Unlike a `TransformStream`, it holds little where one chunk expands to much. */
class Pipe {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Bytes>;

  constructor(module: ModuleName, options: CompressOptions & DecompressOptions) {
    const input = new TransformStream<Bytes, Uint8Array>({
      transform(chunk, controller): void {
        // Copies, since a writer may fill its buffer anew once this has returned.
        const bytes = asBytes(chunk, "a chunk");
        for (let at = 0; at < bytes.length; at += CHUNK_SIZE) controller.enqueue(bytes.slice(at, at + CHUNK_SIZE));
      },
    });
    const reader = input.readable.getReader();
    const chunks = replayable(async () => (await reader.read()).value);
    const pieces = transform(module, requestFor(options), chunks, whole(options.outputLimit, "outputLimit"));
    this.writable = input.writable;
    this.readable = new ReadableStream<Uint8Array>({
      async pull(controller): Promise<void> {
        try {
          const { value } = await pieces.next();
          if (value) controller.enqueue(value);
          else controller.close();
        } catch (error) {
          // The input may have failed first.
          await reader.cancel(error).catch(() => {});
          throw error;
        }
      },
      cancel: (reason): Promise<void> => reader.cancel(reason),
    });
  }
}

/** Compresses, as a `CompressionStream` does. */
export class CompressStream extends Pipe {
  constructor(options: CompressOptions = {}) {
    super("writer", options);
  }
}

/** Decompresses, as a `DecompressionStream` does. Each block is checked before any of it is given. */
export class DecompressStream extends Pipe {
  constructor(options: DecompressOptions = {}) {
    super("reader", options);
  }
}
