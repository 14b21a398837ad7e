// Files and text that go from a view to the reader, or the other way.
import { h } from "./controls.js";

const MOST_BYTES = 7e6; // Jupyter drops a connection at a message of 10 MiB, and base64 adds a third

/**
 * A hidden input. `take(name, base64)` gets the chosen file, and `advice(name)` is for one too large.
 * It lists no extensions, because iOS would grey out each file whose extension it does not know.
 */
export function filePicker(live, advice, take) {
  const picker = h("input", { type: "file", hidden: true });
  picker.onchange = () => {
    const [file] = picker.files;
    picker.value = ""; // so that the same file, once mended, can be chosen again
    if (!file) return;
    if (file.size > MOST_BYTES)
      return live.say(`${file.name} is over 7 MB. ${advice(file.name)}`, "error");
    const reader = new FileReader();
    reader.onerror = () => live.say(`${file.name} could not be read.`, "error");
    reader.onload = () => take(file.name, reader.result.split(";base64,")[1] ?? "");
    reader.readAsDataURL(file);
  };
  return picker;
}

export function download(name, bytes, type) {
  const href = URL.createObjectURL(new Blob([bytes], { type }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function copyText(
  live,
  line,
  done = `Copied: ${line.length > 200 ? `${line.slice(0, 200)}…` : line}`,
) {
  try {
    await navigator.clipboard.writeText(line);
    live.say(done);
  } catch {
    live.say(line); // the browser keeps its clipboard shut, so the reader copies it from here
  }
}
