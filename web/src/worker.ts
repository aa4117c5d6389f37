// Does all the work, so that the page stays free. It reads files a piece at a time.

import type { Description, Member, Order, Report, Tasks } from "./messages.js";
import { perform, type Request, type Source, spelled, text } from "./xmlsyl/engine.js";
import { XmlsylError } from "./xmlsyl/error.js";
import { queryArguments } from "./xmlsyl/options.js";
import { CHUNK_SIZE, type Chunks, transform } from "./xmlsyl/transform.js";

const MILLISECONDS_BETWEEN_REPORTS = 100;
/** Output is handed to the browser in parts of this size, which it may keep on disk. */
const PART_SIZE = 8 << 20;
const LINE_END = Uint8Array.of(10);

function report(message: Report): void {
  postMessage(message);
}

function sourceOf(file: Blob): Source {
  const reader = new FileReaderSync();
  return {
    length: file.size,
    subarray: (start, end) => new Uint8Array(reader.readAsArrayBuffer(file.slice(start, end))),
  };
}

function chunksOf(file: Blob): Chunks {
  const source = sourceOf(file);
  return async (index) =>
    index * CHUNK_SIZE < file.size ? source.subarray(index * CHUNK_SIZE, (index + 1) * CHUNK_SIZE) : undefined;
}

class Output {
  size = 0;
  readonly #parts: Blob[] = [];
  readonly #part = new Uint8Array(PART_SIZE);

  add(bytes: Uint8Array): void {
    for (let rest = bytes; rest.length > 0; ) {
      const piece = rest.subarray(0, PART_SIZE - (this.size % PART_SIZE));
      this.#part.set(piece, this.size % PART_SIZE);
      this.size += piece.length;
      rest = rest.subarray(piece.length);
      if (this.size % PART_SIZE === 0) this.#parts.push(new Blob([this.#part]));
    }
  }

  finish(): Blob {
    // With this type, a browser never shows it as a page.
    const type = "application/octet-stream";
    return new Blob([...this.#parts, this.#part.subarray(0, this.size % PART_SIZE)], { type });
  }
}

async function collect(pieces: AsyncIterable<Uint8Array>, limit = Number.POSITIVE_INFINITY): Promise<Blob> {
  const output = new Output();
  for await (const piece of pieces) {
    output.add(piece);
    if (output.size >= limit) break;
  }
  return output.finish();
}

function requestFor({ file, dictionaries, bases }: Order): Request {
  let done = 0;
  let reported = 0;
  return {
    arguments: { input: [sourceOf(file)], dictionary: dictionaries.map(sourceOf), base: bases.map(sourceOf) },
    advance(bytes): void {
      done += bytes;
      if (performance.now() < reported + MILLISECONDS_BETWEEN_REPORTS) return;
      reported = performance.now();
      report({ kind: "progress", bytes: done });
    },
    restart(): void {
      done = 0;
    },
  };
}

function causeOf(error: unknown): string {
  if (error instanceof XmlsylError && typeof error.cause === "string") return error.cause;
  return error instanceof Error ? error.message : String(error);
}

type Doers = {
  [Task in keyof Tasks]: (request: Request, given: Tasks[Task]["given"], file: File) => Promise<Tasks[Task]["result"]>;
};

const doers: Doers = {
  async describe(request) {
    const description: Description = {};
    await perform("describe", request, (name, value) => {
      description[name] ??= [];
      description[name].push(text(value));
    });
    return description;
  },

  async list(request) {
    const members: Member[] = [];
    const counts = new Map<string, number>();
    let size: number | undefined;
    try {
      await perform("members", request, (name, value) => {
        if (name === "size") {
          size = value.length > 0 ? Number(text(value)) : undefined;
          return;
        }
        const namesakes = counts.get(value.join()) ?? 0;
        counts.set(value.join(), namesakes + 1);
        members.push({ name: value.slice(), size, namesakes });
      });
    } catch (error) {
      if (!(error instanceof XmlsylError) || error.code === "dictionary" || error.code === "base") throw error;
      const isNoArchive = error.code === "argument" && members.length === 0;
      return { members, problem: isNoArchive ? undefined : causeOf(error) };
    }
    return { members, problem: undefined };
  },

  async unpack(request, { member, limit }, file) {
    if (!member) return collect(transform("reader", request, chunksOf(file)), limit);
    Object.assign(request.arguments, {
      name: [member.name],
      namesakes: spelled(member.namesakes),
      limit: spelled(limit),
    });
    const output = new Output();
    await perform("member", request, (_, bytes) => output.add(bytes));
    return output.finish();
  },

  pack(request, { level }, file) {
    request.arguments.level = spelled(level);
    return collect(transform("writer", request, chunksOf(file)));
  },

  async query(request, given) {
    const result: Tasks["query"]["result"] = { matches: [], warnings: [] };
    Object.assign(request.arguments, queryArguments(given.xpath, given));
    await perform("query", request, (name, value) => {
      const shown = text(value.subarray(0, given.longest)) + (value.length > given.longest ? " […]" : "");
      result[name === "match" ? "matches" : "warnings"].push(shown);
    });
    return result;
  },

  async export(request, given) {
    const output = new Output();
    Object.assign(request.arguments, queryArguments(given.xpath, given));
    await perform("query", request, (name, value) => {
      for (const bytes of name === "match" ? [value, LINE_END] : []) output.add(bytes);
    });
    return output.finish();
  },
};

async function carryOut<Task extends keyof Tasks>(order: Order<Task>): Promise<void> {
  try {
    report({ kind: "done", result: await doers[order.task](requestFor(order), order.given, order.file) });
  } catch (error) {
    report({ kind: "failed", code: error instanceof XmlsylError ? error.code : "", cause: causeOf(error) });
  }
}

addEventListener("message", (event: MessageEvent<Order>) => carryOut(event.data));
