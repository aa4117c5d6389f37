// Runs a WebAssembly module, whose side of these calls is `wasm/src/host.rs`.
//
// A module cannot wait for a download, nor unwind. So whatever stops it is thrown through it, and its instance is given up.

import { type ErrorCode, XmlsylError } from "./error.js";
import { builtIn, compiled, LANGUAGES, type Language, loadBuiltIn, type ModuleName } from "./files.js";

/** Bytes that need not all be in memory. A `Uint8Array` is such. */
export interface Source {
  readonly length: number;
  subarray(start: number, end: number): Uint8Array;
}

export interface Request {
  arguments: Record<string, Source[]>;
  /** Gets the further plain bytes that have been worked through. */
  advance?: (bytes: number) => void;
  /** Is called when the work starts again, because it has had to wait for a dictionary. */
  restart?: () => void;
}

/** Gets a result by its name. The bytes last only until it returns. */
export type Take = (name: string, bytes: Uint8Array) => void;

interface Exports extends Record<"start" | Task, () => void> {
  memory: WebAssembly.Memory;
  step(isNew: boolean, isLast: boolean): number;
}

type Task = "query" | "unpack" | "describe" | "members" | "member";

/** An instance's memory never shrinks, so the collector may take a large one that waits for the next call. */
const MOST_IDLE_BYTES = 64 << 20;
const idle = new Map<ModuleName, { deref(): Engine | undefined }>();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export function text(bytes: Uint8Array): string {
  return decoder.decode(bytes);
}

export function spelled(value: string | number | undefined): Source[] {
  return value === undefined ? [] : [new TextEncoder().encode(String(value))];
}

export class MissingBuiltIn extends Error {
  constructor(readonly language: Language) {
    super(`the built-in dictionary ${language} is not loaded`);
  }
}

export class Engine {
  #exports!: Exports;
  #request: Request = { arguments: {} };
  #take: Take = () => {};
  #failure = { code: "", cause: "" };

  private constructor(private readonly name: ModuleName) {}

  static async lend(name: ModuleName, request: Request, take: Take): Promise<Engine> {
    let engine = idle.get(name)?.deref();
    idle.delete(name);
    if (!engine) {
      engine = new Engine(name);
      const instance = await WebAssembly.instantiate(await compiled(name), { host: engine.#imports() });
      engine.#exports = instance.exports as unknown as Exports;
    }
    engine.#request = request;
    engine.#take = take;
    return engine;
  }

  /** Only after work that has come to its end. */
  giveBack(): void {
    this.#request = { arguments: {} };
    this.#take = () => {};
    const isSmall = this.#exports.memory.buffer.byteLength <= MOST_IDLE_BYTES;
    idle.set(this.name, isSmall ? { deref: () => this } : new WeakRef(this));
  }

  run<Result>(work: (exports: Exports) => Result): Result {
    try {
      return work(this.#exports);
    } catch (cause) {
      if (!(cause instanceof WebAssembly.RuntimeError)) throw cause;
      throw new XmlsylError("internal", `it has stopped, most likely for lack of memory: ${cause.message}`, { cause });
    }
  }

  #bytes(address: number, length: number): Uint8Array {
    // Past 2 GiB, addresses arrive as negative numbers.
    return new Uint8Array(this.#exports.memory.buffer, address >>> 0, length >>> 0);
  }

  #argument(name: string, index: number): Source | undefined {
    const language = LANGUAGES.find((known) => name === `built-in ${known}`);
    if (!language) return this.#request.arguments[name]?.[index];
    if (!builtIn.has(language)) throw new MissingBuiltIn(language);
    return index === 0 ? builtIn.get(language) : undefined;
  }

  #receive(name: string, bytes: Uint8Array): void {
    if (name === "code" || name === "cause") {
      this.#failure[name] = text(bytes);
    } else if (name === "error") {
      // The cause is the message without its advice on options.
      throw new XmlsylError(this.#failure.code as ErrorCode, text(bytes), { cause: this.#failure.cause });
    } else {
      this.#take(name, bytes);
    }
  }

  #imports(): WebAssembly.ModuleImports {
    return {
      size: (name: number, nameLength: number, index: number): number =>
        this.#argument(text(this.#bytes(name, nameLength)), index)?.length ?? -1,
      read: (name: number, nameLength: number, index: number, start: number, to: number, length: number): void => {
        const source = this.#argument(text(this.#bytes(name, nameLength)), index);
        const buffer = this.#bytes(to, length);
        if (source) buffer.set(source.subarray(start, start + buffer.length));
      },
      give: (name: number, nameLength: number, bytes: number, length: number): void =>
        this.#receive(text(this.#bytes(name, nameLength)), this.#bytes(bytes, length)),
      advance: (bytes: number): void => this.#request.advance?.(bytes),
    };
  }
}

/** Loads the dictionary that an `error` asks for, so that the work can start again. Any other is thrown. */
export async function recover(error: unknown, request: Request): Promise<void> {
  if (!(error instanceof MissingBuiltIn)) throw error;
  await loadBuiltIn(error.language);
  request.restart?.();
}

/** Does a `task` on the argument `input`. `take` gets each result once, however often the task must start. */
export async function perform(task: Task, request: Request, take: Take): Promise<void> {
  for (let taken = 0; ; ) {
    let given = 0;
    const engine = await Engine.lend(task === "query" ? "query" : "reader", request, (name, bytes) => {
      if (given++ < taken) return;
      taken++;
      take(name, bytes);
    });
    try {
      engine.run((exports) => exports[task]());
      return engine.giveBack();
    } catch (error) {
      await recover(error, request);
    }
  }
}
