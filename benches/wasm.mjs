// How fast the npm package decodes, beside the command on one thread.
//
// node benches/wasm.mjs PACKAGE PROGRAM FILE...    PACKAGE is its folder, and PROGRAM a release build

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { pathToFileURL } from "node:url";

const RUNS = 7;
const [folder, program, ...files] = process.argv.slice(2);
const { decompress } = await import(pathToFileURL(resolve(folder, "index.js")).href);

/** @param {(() => unknown)[]} works @returns {Promise<number[]>} the milliseconds of each at best, taken in turn */
async function race(works) {
  const best = works.map(() => Number.POSITIVE_INFINITY);
  for (let run = 0; run < RUNS; run++) {
    for (const [index, work] of works.entries()) {
      const start = performance.now();
      await work();
      best[index] = Math.min(best[index], performance.now() - start);
    }
  }
  return best;
}

console.log("| File | -1 | -4 | Default |\n|---|--:|--:|--:|");
for (const file of files) {
  const cells = [];
  for (const level of ["-1", "-4", "-6"]) {
    const input = execFileSync(program, ["c", "-c", level, file], { maxBuffer: 1 << 30 });
    const plain = readFileSync(file);
    if (!plain.equals(await decompress(input))) throw new Error(`${file} does not come back`);
    const [ours, native, start] = await race([
      () => decompress(input),
      () => execFileSync(program, ["t", "-q", "-T1"], { input }),
      () => execFileSync(program, ["--version"]),
    ]);
    cells.push(`${(plain.length / ours / 1e3).toFixed(0)} MB/s, ${((native - start) / ours).toFixed(2)}×`);
  }
  console.log(`| ${basename(file)} | ${cells.join(" | ")} |`);
}
