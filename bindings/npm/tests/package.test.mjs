// bindings/test copies this beside an installed package, and sets the variables.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { crc32 } from "node:zlib";
import { CompressStream, compress, DecompressStream, decompress, query, XmlsylError } from "xmlsyl";

const { ROOT, XMLSYL, GOLDEN_LIST } = process.env;
const read = (name) => readFileSync(resolve(ROOT, name));
const byCommand = (input, ...flags) => execFileSync(XMLSYL, ["c", ...flags], { input, maxBuffer: 1 << 30 });
const same = (actual, expected, what) => assert.ok(Buffer.from(expected).equals(actual), what);
const manual = read("data/article-cs.xml");
const records = read("data/readings.xml");

function* pieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function through(stream, bytes, size, given = []) {
  for await (const piece of ReadableStream.from(pieces(bytes, size)).pipeThrough(stream)) given.push(piece);
  return Buffer.concat(given);
}

/** A copy of the package that has loaded nothing yet, and the files that are taken out of it. */
async function fresh(context, ...missing) {
  const folder = mkdtempSync(join(tmpdir(), "xmlsyl-"));
  context.after(() => rmSync(folder, { recursive: true }));
  cpSync(fileURLToPath(new URL(".", import.meta.resolve("xmlsyl"))), folder, { recursive: true });
  for (const name of missing) renameSync(join(folder, name), join(folder, `${name}.away`));
  return { folder, ...(await import(pathToFileURL(join(folder, "index.js")))) };
}

test("the bytes are those of the command, at every level", async () => {
  for (const name of ["data/article-cs.xml", "data/play.xml", "data/readings.xml", "data/orders-1250.xml"]) {
    for (let level = 1; level <= 9; level++) {
      const packed = await compress(read(name), { level });
      same(packed, byCommand(read(name), `-${level}`), `${name} at ${level}`);
      same(await decompress(packed), read(name));
    }
  }
  same(await compress(read("tests/inputs/export.zip")), byCommand(read("tests/inputs/export.zip")));
  same(await decompress(await compress(new ArrayBuffer(0))), []);
});

test("every golden file decodes", async () => {
  const rows = readFileSync(GOLDEN_LIST, "utf8").trim().split("\n");
  assert.ok(rows.length > 100);
  for (const [name, size, checksum, dictionary, base] of rows.map((row) => row.split("\t"))) {
    const plain = await decompress(read(name), { dictionary: read(dictionary), patchFrom: [read(base)] });
    assert.deepEqual([plain.length, crc32(plain)], [Number(size), Number.parseInt(checksum, 16)], name);
  }
});

test("damage rejects the promise, and the next call works", async () => {
  const packed = await compress(manual);
  for (const [name, cause] of String(read("tests/golden/bad/files.tsv"))
    .trim()
    .split("\n")
    .map((row) => row.split("\t"))) {
    const isRight = (error) => error instanceof XmlsylError && error.message.includes(cause);
    await assert.rejects(decompress(read(`tests/golden/bad/${name}`)), isRight, name);
    same(await decompress(packed), manual);
  }
});

test("errors have a code and a cause", async () => {
  const packed = await compress(records, { level: 1 });
  const patch = await compress(records, { patchFrom: packed });
  await assert.rejects(decompress(records), { code: "not-xmlsyl" });
  await assert.rejects(decompress(packed.subarray(0, 99)), { code: "truncated" });
  await assert.rejects(decompress(patch), { code: "base", message: /patchFrom/ });
  await assert.rejects(decompress(read("tests/golden/dictionary-mix.xsyl")), { code: "dictionary" });
  await assert.rejects(decompress(read("tests/golden/codecs-custom.xsyl")), { code: "unsupported" });
  await assert.rejects(decompress(packed, { outputLimit: records.length - 1 }), { code: "output-limit" });
  await assert.rejects(decompress(packed, { memoryLimit: 1000 }), { code: "memory", message: /memoryLimit/ });
  await assert.rejects(query(packed, "//["), { code: "argument", message: /bad expression/ });
  await assert.rejects(compress("text"), TypeError);
  await assert.rejects(compress(records, { level: 10 }), RangeError);
});

test("queries give XML or text, by namespace, with warnings, and skip blocks", async () => {
  const packed = read("tests/golden/v4-statistics.xsyl");
  assert.deepEqual(await query(packed, "//reading/@id", { text: true, limit: 2 }), ["r4000", "r4001"]);
  packed[packed.length >> 1] ^= 1;
  assert.deepEqual(await query(packed, "//reading[@id='r4100']/sky"), ["<sky>cloudy</sky>"]);
  await assert.rejects(query(packed, "count(//sky)"), { code: "damaged" });
  const warnings = [];
  const options = { namespaces: { n: "urn:a" }, text: true, onWarning: (warning) => warnings.push(warning) };
  assert.deepEqual(await query(Buffer.from("<a xmlns='urn:a'><b>ž</b>"), "//n:b", options), ["ž"]);
  assert.match(warnings.join(), /ends inside/);
  assert.deepEqual(await query(await compress(read("tests/inputs/export.zip")), "count(/*)"), ["1"]);
});

test("streams take chunks of any size, and calls may overlap", async () => {
  const packed = byCommand(manual);
  const [written, back] = await Promise.all([
    through(new CompressStream(), manual, 1),
    through(new DecompressStream(), packed, 1),
  ]);
  same(written, packed);
  same(back, manual);
  const given = [];
  await assert.rejects(through(new DecompressStream(), Buffer.concat([packed, packed.subarray(0, 50)]), 1e6, given), {
    code: "truncated",
  });
  same(Buffer.concat(given), manual);
});

test("a long stream has the command's blocks", async () => {
  const long = Buffer.concat(Array(80).fill(records));
  const packed = await through(new CompressStream({ level: 1 }), long, 100_000);
  same(packed, byCommand(long, "-1"));
  same(await through(new DecompressStream(), packed, 1e9), long);
});

test("cancelling the output ends the input", async () => {
  const stream = new CompressStream();
  await stream.readable.cancel(new Error("enough"));
  await assert.rejects(stream.writable.getWriter().write(manual), /enough/);
});

test("reading loads no encoder, and only the dictionary that it needs, even in mid-stream", async (context) => {
  const own = await fresh(context, "writer.wasm", "en.syldict", "de.syldict");
  const joined = Buffer.concat([byCommand(records, "-1"), byCommand(manual)]);
  same(await through(new own.DecompressStream(), joined, 500), Buffer.concat([records, manual]));
  const english = byCommand(read("data/play.xml"));
  await assert.rejects(own.decompress(english), /en\.syldict/);
  renameSync(join(own.folder, "en.syldict.away"), join(own.folder, "en.syldict"));
  const mixed = Buffer.concat([byCommand(records, "-1"), english]);
  assert.equal((await own.query(mixed, "//reading | //SCENE")).length, 702);
});

test("a wrong built-in dictionary is never used", async (context) => {
  const own = await fresh(context, "en.syldict");
  renameSync(join(own.folder, "en.syldict.away"), join(own.folder, "cs.syldict"));
  await assert.rejects(own.compress(manual), { code: "dictionary" });
});
