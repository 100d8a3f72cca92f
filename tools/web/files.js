// Reads a file that was chosen or dropped, as the command line would read it.
import { button, make } from "pmmlab/dom.js";
import { language, say } from "pmmlab/words.js";

const MOST_BYTES = 32 << 20;

/**
 * Throws an error that names the cause.
 * @param {File} file
 * @returns {Promise<Uint8Array>}
 */
export async function bytesOfFile(file) {
  const start = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const isGzip = start[0] === 0x1f && start[1] === 0x8b;
  const stream = isGzip
    ? file.stream().pipeThrough(new DecompressionStream("gzip"))
    : file.stream();
  const reader = stream.getReader();
  const damaged = () => Promise.reject(new Error(say("The file is damaged or cut short.")));
  const chunks = [];
  for (let size = 0, next; !(next = await reader.read().catch(damaged)).done;) {
    chunks.push(next.value);
    size += next.value.length;
    if (size > MOST_BYTES)
      throw new Error(
        say("The file is over the page's limit of 32 MiB. Use pmmlab report for it."),
      );
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/**
 * As on the command line, what is not UTF-8 is GB18030 if the language is Chinese. Otherwise its
 * bytes become U+FFFD, which the reader refuses outside comments.
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function textOf(bytes) {
  const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  const text = new TextDecoder(marked).decode(bytes);
  const isChinese = !marked && language === "zh" && text.includes("\ufffd");
  return isChinese ? new TextDecoder("gb18030").decode(bytes) : text;
}

/**
 * A file may be dropped anywhere on the page, too.
 * @param {(file: File) => Promise<void>} open
 * @returns {HTMLElement}
 */
export function fileButton(open) {
  const input = Object.assign(make("input"), { type: "file", hidden: true });
  input.addEventListener("change", async () => {
    if (input.files?.length) await open(input.files[0]);
    input.value = "";
  });
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  });
  return make(
    "span",
    "",
    button(say("Open a file"), () => input.click()),
    input,
  );
}
