// Compresses or decompresses chunks, no sooner than the output is wanted.

import { Engine, type Request, recover } from "./engine.js";
import { XmlsylError } from "./error.js";
import { LANGUAGES, loadBuiltIn, type ModuleName } from "./files.js";

/** Gives the chunk of this number, or nothing after the last. Work that starts again asks for the first again. */
export type Chunks = (index: number) => Promise<Uint8Array | undefined>;

export const CHUNK_SIZE = 1 << 20;
/** A stream keeps so much of its input to start again with. A longer one loads all the dictionaries instead. */
const MOST_KEPT = 8 << 20;

export function chunksOf(bytes: Uint8Array): Chunks {
  return async (index) =>
    index * CHUNK_SIZE < bytes.length ? bytes.subarray(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE) : undefined;
}

/** `read` gives each chunk once. */
export function replayable(read: () => Promise<Uint8Array | undefined>): Chunks {
  let kept: (Uint8Array | undefined)[] | undefined = [];
  let size = 0;
  return async (index) => {
    if (kept && index < kept.length) return kept[index];
    const chunk = await read();
    size += chunk?.length ?? 0;
    if (kept && size > MOST_KEPT) {
      await Promise.all(LANGUAGES.map(loadBuiltIn));
      kept = undefined;
    }
    kept?.push(chunk);
    return chunk;
  };
}

export function checkOutput(size: number, mostBytes = Number.POSITIVE_INFINITY): void {
  if (size > mostBytes) throw new XmlsylError("output-limit", `it decompresses to over ${mostBytes} bytes`);
}

async function* attempt(module: ModuleName, request: Request, chunks: Chunks): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  const engine = await Engine.lend(module, request, (_, bytes) => pieces.push(bytes.slice()));
  engine.run((exports) => exports.start());
  for (let index = 0, isLast = false; !isLast; index++) {
    const chunk = await chunks(index);
    isLast = chunk === undefined;
    request.arguments.chunk = chunk ? [chunk] : [];
    for (let isNew = true, hasMore = true; hasMore; isNew = false) {
      try {
        hasMore = engine.run((exports) => exports.step(isNew, isLast)) !== 0;
      } finally {
        // What comes before an error is sound.
        yield* pieces.splice(0);
      }
    }
  }
  engine.giveBack();
}

export async function* transform(
  module: ModuleName,
  request: Request,
  chunks: Chunks,
  mostBytes?: number,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for (let given = 0; ; ) {
    try {
      let made = 0;
      for await (const piece of attempt(module, request, chunks)) {
        made += piece.length;
        checkOutput(made, mostBytes);
        if (made > given) yield piece.subarray(Math.max(0, piece.length - (made - given)));
        given = Math.max(given, made);
      }
      return;
    } catch (error) {
      await recover(error, request);
    }
  }
}
