// Turns sources.zip into compiled.zip, with the Pyodide that lies in the present folder.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const { loadPyodide } = await import(pathToFileURL("pyodide.mjs"));
const python = await loadPyodide();
python.FS.writeFile("sources.zip", readFileSync("sources.zip"));
python.runPython(`
import importlib.util, marshal, zipfile

header = importlib.util.MAGIC_NUMBER + bytes([1]) + bytes(11)  # PEP 552: never check the source
with zipfile.ZipFile("sources.zip") as sources, zipfile.ZipFile("compiled.zip", "w") as compiled:
    for name in sources.namelist():
        code = compile(sources.read(name), name, "exec", dont_inherit=True)
        compiled.writestr(zipfile.ZipInfo(name + "c"), header + marshal.dumps(code))
`);
writeFileSync("compiled.zip", python.FS.readFile("compiled.zip"));
