// The worker in which Python runs. It fetches nothing: the page hands it every file.
// It has no origin, and WebKit lets no such worker read a Blob, so nothing here may rest on one there.
const FOLDER = "file:///pyodide/"; // nothing is ever looked for there
let page, files;

/** The 28 bits in four bytes of seven. */
const squeezed = (four) =>
  ((four & 0x7f000000) >> 3) | ((four & 0x7f0000) >> 2) | ((four & 0x7f00) >> 1) | (four & 0x7f);

/**
 * Each character of the text holds seven bits, so eight characters give seven bytes. The bytes
 * overwrite the characters, to save memory.
 */
function decoded(text) {
  const bytes = new Uint8Array(text.length + 8);
  const words = new DataView(bytes.buffer);
  new TextEncoder().encodeInto(text, bytes);
  for (let from = 0, at = 0; from < text.length; from += 8, at += 7) {
    const first = squeezed(words.getUint32(from));
    const second = squeezed(words.getUint32(from + 4));
    words.setUint32(at, first << 4);
    words.setUint32(at + 3, (first << 28) | second);
  }
  return bytes.subarray(0, Math.floor((7 * text.length) / 8));
}

/** The files in one piece; `pieces.py` describes the format. */
async function unpack(text) {
  const packed = decoded(text);
  const stream = new Response(packed).body.pipeThrough(new DecompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = bytes.indexOf(10) + 1;
  return JSON.parse(new TextDecoder().decode(bytes.subarray(0, at))).map(([name, size]) => [
    name,
    bytes.subarray(at, (at += size)),
  ]);
}

function joined(chunks) {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  chunks.reduce((at, chunk) => (whole.set(chunk, at), at + chunk.length), 0);
  return whole;
}

/**
 * The first export of one of Pyodide's modules. A real import would need the whole source, a
 * megabyte, as a data URL, and that is slow.
 */
function exportOf(name, bytes) {
  const source = new TextDecoder()
    .decode(bytes)
    .replaceAll("import.meta.url", JSON.stringify(FOLDER + name));
  const end = source.lastIndexOf("export");
  const [, exported] = source.slice(end).match(/^export(?: default |\{)(\w+)/);
  return new Function(
    `"use strict";${source.slice(0, end)}\nreturn ${exported};\n//# sourceURL=${name}`,
  )();
}

const groups = new Map(); // a group's name → its pieces so far, and the promise of them all

function groupOf(name) {
  if (!groups.has(name)) {
    const group = { pieces: [], count: 0 };
    groups.set(
      name,
      Object.assign(group, { whole: new Promise((resolve) => (group.resolve = resolve)) }),
    );
  }
  return groups.get(name);
}

function receive({ piece, group: name, place, count }) {
  const group = groupOf(name);
  group.pieces[place] = unpack(piece);
  if (++group.count === count) group.resolve();
}

/** The files of a group of pieces that the page is handing over, each as its chunks. */
async function received(name) {
  const [group, chunks] = [groupOf(name), new Map()];
  await group.whole;
  groups.delete(name);
  for (const [file, chunk] of (await Promise.all(group.pieces)).flat())
    chunks.set(file, [...(chunks.get(file) ?? []), chunk]);
  return chunks;
}

function write(chunks) {
  const folders = new Set([...chunks.keys()].map((name) => name.slice(0, name.lastIndexOf("/"))));
  for (const folder of folders) files.mkdirTree(folder);
  for (const [name, parts] of chunks) files.writeFile(name, joined(parts), { canOwn: true });
}

async function boot() {
  const chunks = await received("python");
  const file = (name) => joined(chunks.get(name));
  // A real Response would copy each file twice.
  self.fetch = async (url) => ({
    ok: true,
    arrayBuffer: async () => file(String(url).split("/").pop()),
  });
  WebAssembly.instantiateStreaming = async (response, imports) =>
    WebAssembly.instantiate(await (await response).arrayBuffer(), imports);
  const [loadPyodide, createPyodideModule] = ["pyodide.mjs", "pyodide.asm.mjs"].map((name) =>
    exportOf(name, file(name)),
  );
  const lockFileContents = new TextDecoder().decode(file("pyodide-lock.json"));
  const python = await loadPyodide({ indexURL: FOLDER, createPyodideModule, lockFileContents });
  postMessage({ stage: "Loading NumPy and the course" });
  files = python.FS;
  chunks.clear();
  write(await received("course"));
  python.runPython("__import__('gc').disable()"); // imports make many objects and no garbage
  page = python.pyimport("sppbo_core.course.book.runtime").Page((view, json, bytes) => {
    const blob = bytes.toJs();
    postMessage({ view, json, blob }, [blob.buffer]);
  });
}

async function answer(request) {
  const { start, cell, source, known, view, json, file, bytes, job } = request;
  try {
    let result;
    if (start) await boot();
    else if (view) result = page.hear(view, json);
    else if (job) result = page.work(job);
    else if (file) files.writeFile(file, new Uint8Array(bytes));
    else result = page.run(cell, source, known);
    postMessage({ done: true, result });
  } catch (error) {
    const group = { RunsWanted: "runs", LibrariesWanted: "more" }[error.type];
    if (!group) return postMessage({ failed: String(error.message ?? error) });
    postMessage({ wants: group });
    write(await received(group));
    await answer(request);
  }
}

// Each request gets one `done`, in the order of the requests.
let turn = Promise.resolve();
self.onmessage = ({ data }) => {
  if (data.piece) receive(data);
  else turn = turn.then(() => answer(data));
};
