// The package's own files. Each is loaded once, when it is first needed.

export type ModuleName = "reader" | "writer" | "query";
export const LANGUAGES = ["cs", "en", "de"] as const;
export type Language = (typeof LANGUAGES)[number];

// Bundlers find a file only if its name is spelled out so.
const URLS: Record<ModuleName | Language, () => URL> = {
  reader: () => new URL("./reader.wasm", import.meta.url),
  writer: () => new URL("./writer.wasm", import.meta.url),
  query: () => new URL("./query.wasm", import.meta.url),
  cs: () => new URL("./cs.syldict", import.meta.url),
  en: () => new URL("./en.syldict", import.meta.url),
  de: () => new URL("./de.syldict", import.meta.url),
};
const FILE_SYSTEM = "node:fs/promises";

async function load(url: URL): Promise<Uint8Array<ArrayBuffer>> {
  if (url.protocol === "file:") {
    const { readFile } = await import(/* webpackIgnore: true */ /* @vite-ignore */ FILE_SYSTEM);
    return readFile(url);
  }
  try {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`status ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw new Error(`cannot load ${url}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

/** Remembers what `make` gives for each name, unless it fails. */
function once<Name, Made>(make: (name: Name) => Promise<Made>): (name: Name) => Promise<Made> {
  const made = new Map<Name, Promise<Made>>();
  return (name) => {
    const promise = made.get(name) ?? make(name);
    made.set(name, promise);
    promise.catch(() => made.delete(name));
    return promise;
  };
}

export const compiled: (name: ModuleName) => Promise<WebAssembly.Module> = once(async (name) =>
  WebAssembly.compile(await load(URLS[name]())),
);

export const builtIn = new Map<Language, Uint8Array>();

export const loadBuiltIn: (language: Language) => Promise<void> = once(async (language) => {
  builtIn.set(language, await load(URLS[language]()));
});
