// Gives the worker one job at a time, and shows how far it has come.

import { byId, show, size } from "./dom.js";
import type { Order, Report, Tasks } from "./messages.js";

export class Cancelled extends Error {}

export class Failed extends Error {
  constructor(
    readonly code: string,
    cause: string,
  ) {
    super(cause);
  }
}

const status = byId("status", HTMLElement);
const progress = byId("progress", HTMLProgressElement);
const cancelButton = byId("cancel", HTMLButtonElement);
const download = byId("download", HTMLAnchorElement);

let worker: Worker | undefined;
/** Rejects the job at hand. */
let abandon: ((reason: Error) => void) | undefined;

export function say(message: string): void {
  status.textContent = message;
  URL.revokeObjectURL(download.href);
  show(download, false);
}

export function save(blob: Blob, name: string, remark = ""): void {
  say(`${name} is ready: ${size(blob.size)}${remark}.`);
  download.href = URL.createObjectURL(blob);
  download.download = name;
  show(download, true);
  download.click();
}

function setBusy(isBusy: boolean): void {
  show(progress, isBusy);
  show(cancelButton, isBusy);
  progress.removeAttribute("value");
}

function stop(reason: Error): void {
  // WebAssembly cannot be interrupted, but its thread can be ended.
  worker?.terminate();
  worker = undefined;
  abandon?.(reason);
}

export function cancel(): void {
  if (abandon) stop(new Cancelled());
}

/** Cancels any other job. `total` is the plain bytes that this one will work through, if that is known. */
export function run<Task extends keyof Tasks>(
  order: Order<Task>,
  doing: string,
  total?: number,
): Promise<Tasks[Task]["result"]> {
  cancel();
  say(`${doing}…`);
  setBusy(true);
  return new Promise((resolve, reject) => {
    const end = (): void => {
      abandon = undefined;
      setBusy(false);
      say("");
    };
    abandon = (reason): void => {
      end();
      reject(reason);
    };
    worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onerror = (): void => stop(new Failed("", "the page's worker cannot run; load the page from a web server"));
    worker.onmessage = ({ data }: MessageEvent<Report>): void => {
      if (data.kind === "progress") {
        if (total) progress.value = data.bytes / total;
        return;
      }
      end();
      if (data.kind === "done") resolve(data.result as Tasks[Task]["result"]);
      else reject(new Failed(data.code, data.cause));
    };
    worker.postMessage(order);
  });
}

function cancelByUser(): void {
  if (!abandon) return;
  cancel();
  say("Cancelled.");
}

cancelButton.addEventListener("click", cancelByUser);
addEventListener("keydown", (event) => {
  if (event.key === "Escape") cancelByUser();
});
