// Drives the built page in Chromium. bindings/test sets the variables. With SCREENSHOTS, it saves pictures in that folder.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { extname, join, resolve } from "node:path";
import { after, before, test } from "node:test";
import { chromium } from "playwright-core";

const { ROOT, XMLSYL, PAGE, CHROMIUM, SCREENSHOTS } = process.env;
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
const read = (name) => readFileSync(resolve(ROOT, name));
const byCommand = (input, ...flags) => execFileSync(XMLSYL, ["c", ...flags], { input, maxBuffer: 1 << 30 });
const manual = read("data/article-cs.xml");
const records = read("data/readings.xml");
const HOSTILE = '<img src="x" onerror="document.title=1"/>';

let browser;
const server = createServer((request, response) => {
  try {
    const body = readFileSync(join(PAGE, request.url.replace("/some/folder/", "")));
    response.writeHead(200, { "content-type": TYPES[extname(request.url)] ?? "application/octet-stream" }).end(body);
  } catch {
    response.writeHead(404).end();
  }
});

before(async () => {
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
});

after(async () => {
  await browser?.close();
  server.close();
});

/** The page, and the names of the files that it loads. It may ask nothing else of anyone, and may log no error. */
async function visit(context, options = {}) {
  const folder = `http://127.0.0.1:${server.address().port}/some/folder/`;
  const page = await browser.newPage({ viewport: { width: 1000, height: 900 }, ...options });
  const loaded = [];
  const faults = [];
  page.setDefaultTimeout(60_000);
  page.context().on("request", (request) => {
    const isOwn = request.method() === "GET" && request.url().startsWith(folder);
    (isOwn ? loaded : faults).push(request.url().replace(folder, ""));
  });
  page.on("pageerror", (error) => faults.push(error));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(`${folder}index.html`);
  return { page, loaded };
}

const choose = (page, name, buffer, input = "#file") => page.setInputFiles(input, { name, mimeType: "", buffer });
const sees = (page, selector, text) => page.locator(selector).filter({ hasText: text }).waitFor();
const idle = (page) => page.locator("#cancel").waitFor({ state: "hidden" });
const picture = (page, name) =>
  SCREENSHOTS && page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });

async function saved(page, button) {
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: button }).click(),
  ]);
  return [download.suggestedFilename(), readFileSync(await download.path())];
}

function archive(context) {
  const folder = mkdtempSync(join(tmpdir(), "xmlsyl-"));
  context.after(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "texts"));
  const members = {
    "texts/článek.xml": manual,
    "texts/orders.xml": read("data/orders-1250.xml"),
    "texts/<img src=x>.xml": `<note>${HOSTILE}</note>`,
    "picture.png": Buffer.alloc(2000),
  };
  for (const [name, bytes] of Object.entries(members)) writeFileSync(join(folder, name), bytes);
  return byCommand(execFileSync("tar", ["-cf", "-", ...Object.keys(members)], { cwd: folder }));
}

test("a dropped file shows its sizes, answers a query, and is saved, with no encoder loaded", async (context) => {
  const { page, loaded } = await visit(context);
  await picture(page, "empty");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "článek.xml.xsyl"));
      return transfer;
    },
    Array.from(byCommand(manual)),
  );
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await sees(page, "#details", "Czech");
  await sees(page, "#figures", `${(manual.length / 1000).toPrecision(3) * 1} kB`);
  await page.fill("#xpath", "count(/*)");
  await page.keyboard.press("Enter");
  await sees(page, "#matches", "1");
  assert.deepEqual(await saved(page, "Save the original"), ["článek.xml", manual]);
  assert.deepEqual(
    [...new Set(loaded.filter((name) => /wasm|syldict/.test(name)))],
    ["xmlsyl/reader.wasm", "xmlsyl/cs.syldict", "xmlsyl/query.wasm"],
  );
});

test("members are listed, read in their encoding, and shown as text", async (context) => {
  const { page } = await visit(context);
  await choose(page, "texts.tar.xsyl", archive(context));
  await sees(page, "#member-count", "4 members");
  await page.getByRole("button", { name: "Read picture.png" }).click();
  await sees(page, "#viewer-note", "not text");
  await page.getByRole("button", { name: "Read texts/orders.xml" }).click();
  await sees(page, "#viewer-title", "orders");
  assert.equal(
    await page.textContent("#viewer-text"),
    new TextDecoder("windows-1250").decode(read("data/orders-1250.xml")),
  );
  await page.getByRole("button", { name: "Read texts/<img" }).click();
  await sees(page, "#viewer-text", HOSTILE);
  await page.fill("#xpath", "//note/img | //*[local-name()='title']");
  await page.keyboard.press("Enter");
  await sees(page, "#matches", HOSTILE);
  assert.equal(await page.locator("img").count(), 0);
  await picture(page, "members");
  await page.fill("#filter", "ČLÁ");
  await sees(page, "#member-count", "1 of 4");
  assert.deepEqual(await saved(page, "Save texts/článek.xml"), ["článek.xml", manual]);
});

test("XML is saved as the command would compress it, and all matches can be saved", async (context) => {
  const { page } = await visit(context, { colorScheme: "dark" });
  await choose(page, "readings.xml", records);
  await page.selectOption("#level", "4");
  assert.deepEqual(await saved(page, "Save it compressed"), ["readings.xml.xsyl", byCommand(records, "-4")]);
  await picture(page, "compressed");
  await page.fill("#xpath", "//reading/@id");
  await page.check("#as-text");
  await page.getByRole("button", { name: "Run" }).click();
  await sees(page, "#match-count", "There are more");
  assert.equal(String((await saved(page, "Save all matches"))[1]).split("\n").length, 701);
});

test("it asks for a dictionary or a base until it has the right one", async (context) => {
  const { page } = await visit(context);
  await choose(page, "a.xsyl", read("tests/golden/dictionary-mix.xsyl"));
  await sees(page, "#need", "needs its dictionary");
  await picture(page, "asking");
  await choose(page, "wrong.syldict", manual, "#need-file");
  await sees(page, "#need", "bad dictionary");
  await choose(page, "right.syldict", read("tests/golden/readings.syldict"), "#need-file");
  await page.getByRole("button", { name: "Read it" }).click();
  await sees(page, "#viewer-text", "<reading");

  await choose(page, "b.xsyl", byCommand(records, "--patch-from", resolve(ROOT, "data/readings.xml")));
  await sees(page, "#need", "needs its base");
  await choose(page, "wrong.xml", manual, "#need-file");
  await sees(page, "#need", "not among those given");
  await choose(page, "right.xml", records, "#need-file");
  assert.deepEqual(await saved(page, "Save the original"), ["b", records]);
});

test("damage and a wrong query are named, and the next file opens", async (context) => {
  const { page } = await visit(context);
  await choose(page, "cut.xsyl", byCommand(records).subarray(0, 900));
  await sees(page, "#error", "cut short");
  await choose(page, "whole.xsyl", byCommand(records));
  await sees(page, "#figures", "127 kB");
  await page.fill("#xpath", "//reading[");
  await page.keyboard.press("Enter");
  await sees(page, "#error", "bad expression");
});

test("long work shows progress, and can be cancelled", async (context) => {
  const { page } = await visit(context);
  const rows = Array.from({ length: 300_000 }, (_, id) => `<p>Line ${(id * id) % 99_991} of the play, act ${id}.</p>`);
  await choose(page, "long.xml", Buffer.from(`<d>${rows.join("\n")}</d>`));
  await page.selectOption("#level", "9");
  await page.getByRole("button", { name: "Save it compressed" }).click();
  await page.locator("#progress[value]").waitFor();
  await picture(page, "working");
  await page.getByRole("button", { name: "Cancel" }).click();
  await sees(page, "#status", "Cancelled");
  await page.selectOption("#level", "1");
  assert.equal((await saved(page, "Save it compressed"))[0], "long.xml.xsyl");
});

test("it works by keyboard on a narrow screen", async (context) => {
  const { page } = await visit(context, { viewport: { width: 340, height: 700 } });
  const opening = page.waitForEvent("filechooser");
  await page.keyboard.press("Tab");
  await page.locator("#file:focus").waitFor();
  await page.keyboard.press("Enter");
  const chooser = await opening;
  await chooser.setFiles({ name: `${"long".repeat(15)}.tar.xsyl`, mimeType: "", buffer: archive(context) });
  await sees(page, "#member-count", "4 members");
  await idle(page);
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await sees(page, "#viewer-title", "článek.xml");
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await picture(page, "narrow");
});
