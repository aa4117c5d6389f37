// Shows what the worker has found.

import { byId, counted, make, setText, show, size } from "./dom.js";
import type { Description, Member, Tasks } from "./messages.js";

/** More would make the page slow. All of it can still be saved. */
export const MOST_SHOWN = { bytes: 200_000, members: 200, matches: 200, matchBytes: 5000 };

const LANGUAGE_NAMES: Record<string, string> = { cs: "Czech", en: "English", de: "German" };

function fillList(id: string, terms: [string, string | undefined][]): void {
  const known = terms.flatMap(([term, value]) => (value ? [make("div", make("dt", term), make("dd", value))] : []));
  byId(id, HTMLElement).replaceChildren(...known);
}

export function showSizes(original: number | undefined, compressed: number | undefined): void {
  fillList("figures", [
    ["Original", original === undefined ? undefined : size(original)],
    ["Compressed", compressed === undefined ? undefined : size(compressed)],
    ["Ratio", original && compressed ? (original / compressed).toFixed(2) : undefined],
  ]);
}

export function showDetails(description: Description): void {
  const languages = description.language?.filter((code) => code !== "none").map((code) => LANGUAGE_NAMES[code] ?? code);
  fillList("details", [
    ["Blocks", description.blocks?.join()],
    ["Mode", description.mode?.join(", ")],
    ["Coder", description.coder?.join(", ")],
    ["Language", languages?.join(", ")],
    ["Needs release", description.release?.join()],
    ["Indexed", description.indexed?.join(", ")],
    ["White space", description.lossy && "replaced when it was compressed"],
  ]);
}

export function nameOf(member: Member): string {
  return new TextDecoder().decode(member.name);
}

export function showMembers(members: Member[], actions: Record<string, (member: Member) => void>): void {
  const filter = byId("filter", HTMLInputElement);
  const named = members.map((member) => ({ member, name: nameOf(member) }));
  const row = ({ member, name }: (typeof named)[number]): HTMLElement => {
    const memberSize = make("span", member.size === undefined ? "" : size(member.size));
    memberSize.className = "note";
    const buttons = Object.entries(actions).map(([verb, action]) => {
      const button = make("button", verb);
      button.setAttribute("aria-label", `${verb} ${name}`);
      button.addEventListener("click", () => action(member));
      return button;
    });
    return make("li", make("code", name), memberSize, ...buttons);
  };
  const update = (): void => {
    const shown = named.filter(({ name }) => name.toLowerCase().includes(filter.value.toLowerCase()));
    shown.length = Math.min(shown.length, MOST_SHOWN.members);
    byId("member-list", HTMLElement).replaceChildren(...shown.map(row));
    const all = counted(members.length, "member", "members");
    setText("member-count", shown.length < members.length ? `${shown.length} of ${all} are shown.` : all);
  };
  filter.value = "";
  filter.oninput = update;
  update();
  show("members", members.length > 0);
}

/** By its byte order mark or its declaration. */
function decoderFor(bytes: Uint8Array): TextDecoder {
  const head = String.fromCharCode(...bytes.subarray(0, 200));
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(head)?.[1];
  if (head.startsWith("\xFF\xFE") || head.startsWith("<\0")) return new TextDecoder("utf-16le");
  if (head.startsWith("\xFE\xFF") || head.startsWith("\0<")) return new TextDecoder("utf-16be");
  try {
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return new TextDecoder(declared?.toLowerCase().startsWith("utf") ? "utf-8" : declared);
  } catch {
    return new TextDecoder();
  }
}

export async function showText(title: string, start: Blob): Promise<void> {
  const bytes = new Uint8Array(await start.slice(0, MOST_SHOWN.bytes).arrayBuffer());
  const isCut = start.size > bytes.length;
  const text = decoderFor(bytes).decode(bytes, { stream: isCut });
  const isText = !text.includes("\0");
  const shortfall = isCut ? `These are its first ${size(bytes.length)}. Save it to get all.` : "";
  setText("viewer-title", title);
  setText("viewer-text", isText ? text : "");
  setText("viewer-note", !isText ? "This is not text. Save it to open it." : text ? shortfall : "It is empty.");
  show("viewer", true);
  byId("viewer-text", HTMLElement).scrollTop = 0;
  byId("viewer-title", HTMLElement).focus();
  byId("viewer", HTMLElement).scrollIntoView({ block: "nearest" });
}

export function showMatches(result?: Tasks["query"]["result"]): void {
  const { matches = [], warnings = [] } = result ?? {};
  const shown = matches.slice(0, MOST_SHOWN.matches);
  byId("matches", HTMLElement).replaceChildren(...shown.map((match) => make("li", make("pre", match))));
  const count = counted(shown.length, "match", "matches");
  setText("match-count", !result ? "" : shown.length < matches.length ? `The first ${count}. There are more.` : count);
  setText("warnings", warnings.map((warning) => `Warning: ${warning}`).join("\n"));
  show("warnings", warnings.length > 0);
  show("save-matches", shown.length > 0);
}
