// What the page asks of its worker, and what it hears back.

export interface Member {
  /** It need not be UTF-8. */
  name: Uint8Array;
  size: number | undefined;
  /** How many members of the same name come before it. */
  namesakes: number;
}

/** What a compressed file says of itself, by the names in `bindings/wasm/src/bin/reader.rs`. */
export type Description = Record<string, string[]>;

export interface Query {
  xpath: string;
  text: boolean;
}

export interface Tasks {
  describe: { given: object; result: Description };
  list: { given: object; result: { members: Member[]; problem: string | undefined } };
  /** The original, or one member; no more than about `limit` bytes of it. */
  unpack: { given: { member?: Member | undefined; limit?: number }; result: Blob };
  pack: { given: { level: number }; result: Blob };
  /** At most `limit` matches, each cut to `longest` bytes. */
  query: { given: Query & { limit: number; longest: number }; result: { matches: string[]; warnings: string[] } };
  /** All of them, one to a line. */
  export: { given: Query; result: Blob };
}

export interface Files {
  file: File;
  dictionaries: File[];
  bases: File[];
}

export interface Order<Task extends keyof Tasks = keyof Tasks> extends Files {
  task: Task;
  given: Tasks[Task]["given"];
}

export type Report =
  /** The plain bytes that it has worked through. */
  | { kind: "progress"; bytes: number }
  | { kind: "done"; result: unknown }
  | { kind: "failed"; code: string; cause: string };
