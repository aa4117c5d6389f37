// What each of the user's actions does.

import { byId, setText, show } from "./dom.js";
import { Cancelled, cancel, Failed, run, save, say } from "./jobs.js";
import type { Files, Member, Query } from "./messages.js";
import { MOST_SHOWN, nameOf, showDetails, showMatches, showMembers, showSizes, showText } from "./views.js";

const MAGIC = "181,88";
const SUFFIX = /\.xsyl$/i;

interface Opened {
  files: Files;
  /** The plain bytes, once they are known. */
  size?: number;
  query?: Query;
  /** What waits for a dictionary or a base. */
  need?: { kind: "dictionaries" | "bases"; action: Action };
}

type Action = (opened: Opened) => Promise<void>;

let current: Opened | undefined;

function showError(message: string): void {
  setText("error", message);
  show("error", message !== "");
  if (message) byId("error", HTMLElement).scrollIntoView({ block: "nearest" });
}

function ask(opened: Opened, failure: Failed, action: Action): void {
  const isBase = failure.code === "base";
  opened.need = { kind: isBase ? "bases" : "dictionaries", action };
  setText("need-title", isBase ? "This patch needs its base" : "This file needs its dictionary");
  setText("need-text", `${opened.files.file.name}: ${failure.message}.`);
  setText(
    "need-label",
    isBase
      ? "Choose the version that it was made from, or drop it here:"
      : "Choose the .syldict file, or drop it here:",
  );
  show("need", true);
  byId("need-file", HTMLElement).focus();
}

async function attempt(action: Action): Promise<void> {
  const opened = current;
  if (!opened) return;
  showError("");
  try {
    await action(opened);
  } catch (error) {
    if (error instanceof Cancelled || opened !== current) return;
    if (error instanceof Failed && (error.code === "dictionary" || error.code === "base")) {
      // One that is unsound would spoil each later try.
      if (error.message.startsWith("bad dictionary")) opened.files.dictionaries = [];
      ask(opened, error, opened.need?.action ?? action);
    } else {
      showError(`${opened.files.file.name}: ${error instanceof Error ? error.message : error}`);
    }
  }
}

function supply(files: File[]): void {
  if (!current?.need || files.length === 0) return;
  const { kind, action } = current.need;
  current.files[kind].push(...files);
  delete current.need;
  show("need", false);
  attempt(action);
}

function originalName({ files }: Opened): string {
  const name = files.file.name.replace(SUFFIX, "");
  return name && name !== files.file.name ? name : `${files.file.name}.out`;
}

async function read(opened: Opened, member?: Member): Promise<void> {
  const name = member ? nameOf(member) : originalName(opened);
  const given = { member, limit: MOST_SHOWN.bytes + 1 };
  await showText(name, await run({ ...opened.files, task: "unpack", given }, `Reading ${name}`));
}

async function saveUnpacked(opened: Opened, member?: Member): Promise<void> {
  const name = member ? nameOf(member).replace(/.*[/\\]/s, "") : originalName(opened);
  const total = member ? undefined : opened.size;
  save(await run({ ...opened.files, task: "unpack", given: { member } }, `Unpacking ${name}`, total), name);
}

async function saveCompressed({ files }: Opened): Promise<void> {
  const { name, size } = files.file;
  const level = Number(byId("level", HTMLSelectElement).value);
  const packed = await run({ ...files, task: "pack", given: { level } }, `Compressing ${name}`, size);
  showSizes(size, packed.size);
  save(packed, `${name}.xsyl`);
}

async function runQuery(opened: Opened): Promise<void> {
  const query = { xpath: byId("xpath", HTMLInputElement).value, text: byId("as-text", HTMLInputElement).checked };
  const given = { ...query, limit: MOST_SHOWN.matches + 1, longest: MOST_SHOWN.matchBytes };
  showMatches();
  showMatches(await run({ ...opened.files, task: "query", given }, "Searching", opened.size));
  opened.query = query;
}

async function saveMatches({ files, query, size }: Opened): Promise<void> {
  if (query) save(await run({ ...files, task: "export", given: query }, "Searching", size), "matches.txt");
}

async function examine(opened: Opened): Promise<void> {
  const { files } = opened;
  const head = new Uint8Array(await files.file.slice(0, 2).arrayBuffer());
  if (opened !== current) return;
  const isOurs = head.join() === MAGIC || SUFFIX.test(files.file.name);
  showSizes(isOurs ? undefined : files.file.size, isOurs ? files.file.size : undefined);
  show("packing", !isOurs);
  show("unpacking", isOurs);
  show("summary", true);
  show("search", true);
  byId("name", HTMLElement).focus();
  if (!isOurs) return;

  const description = await run({ ...files, task: "describe", given: {} }, "Opening");
  opened.size = Number(description["original size"]?.[0]);
  showSizes(opened.size, files.file.size);
  showDetails(description);
  const { members, problem } = await run({ ...files, task: "list", given: {} }, "Looking for members");
  showMembers(members, {
    Read: (member) => attempt(() => read(opened, member)),
    Save: (member) => attempt(() => saveUnpacked(opened, member)),
  });
  show("read-original", members.length === 0);
  if (problem) throw new Error(members.length > 0 ? `some members may be missing: ${problem}` : problem);
}

function open([file, ...others]: File[]): void {
  if (!file) return;
  cancel();
  say("");
  current = { files: { file, dictionaries: [], bases: [] } };
  for (const id of ["need", "summary", "members", "viewer", "search"]) show(id, false);
  show("read-original", true);
  showDetails({});
  showMatches();
  setText("name", file.name);
  document.body.classList.add("has-file");
  attempt(examine);
  if (others.length > 0) showError(`Only ${file.name} is opened: this page takes one file at a time.`);
}

for (const [id, take] of Object.entries({ file: open, "need-file": supply })) {
  const input = byId(id, HTMLInputElement);
  input.addEventListener("change", () => {
    take([...(input.files ?? [])]);
    // So the same file can be chosen again.
    input.value = "";
  });
}

const clicks: Record<string, Action> = {
  "save-original": saveUnpacked,
  "read-original": read,
  "save-compressed": saveCompressed,
  "save-matches": saveMatches,
};
for (const [id, action] of Object.entries(clicks))
  byId(id, HTMLElement).addEventListener("click", () => attempt(action));

byId("query", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  attempt(runQuery);
});

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", (event) => {
  document.body.classList.remove("dragging");
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  const isOnRequest = event.target instanceof Element && event.target.closest("#need");
  const areDictionaries =
    current?.need?.kind === "dictionaries" && files.every(({ name }) => name.endsWith(".syldict"));
  (isOnRequest || areDictionaries ? supply : open)(files);
});
