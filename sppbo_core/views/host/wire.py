"""What travels to the browser: the ES modules once, then frames of small arrays."""

import json
import math
import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np

VIEWS = Path(__file__).parents[1]  # a module's name is its path from this folder
_IMPORT = re.compile(r'from "(\.\.?/[\w./-]+\.js)"')
# anywidget takes one module as text, and a page on disk can load only classic scripts. A relative
# import works in neither. So each module gets an address of its own, and is imported by that.
_LINKER = """
const urls = {};
for (const [name, source] of Object.entries(SOURCES)) {
  const linked = source.replace(/from "\\.\\/(.+?\\.js)"/g, (_, to) => `from "${urls[to]}"`);
  urls[name] = URL.createObjectURL(new Blob([linked], { type: "text/javascript" }));
}"""
_LOADER = """
const loading = Promise.all([import(urls["host/live.js"]), import(urls[ENTRY])]);
loading.then(() => Object.values(urls).forEach((url) => URL.revokeObjectURL(url)));
export default {
  async render({ model, el }) {
    const [{ mount }, view] = await loading;
    return mount(model, el, view.default);
  },
};
"""


def linked(entry: str) -> str:
    """One module that loads `entry` and all that it imports."""
    return f"{linking(modules([entry]))} const ENTRY = {json.dumps(entry)};{_LOADER}"


def linking(sources: dict[str, str]) -> str:
    """JavaScript after which `urls` has an address for each of these modules."""
    return f"const SOURCES = {json.dumps(sources)};{_LINKER}"


def styles(entry: str) -> str:
    """The style sheets that are named like `entry` or like a module that it needs."""
    sheets = [(VIEWS / name).with_suffix(".css") for name in modules([entry])]
    return "\n".join(sheet.read_text(encoding="utf-8") for sheet in sheets if sheet.exists())


def name_of(path: Path) -> str:
    """What the module in this file is called, such as "puzzle/puzzle.js"."""
    return Path(os.path.relpath(path, VIEWS)).as_posix()


def modules(entries: Iterable[str]) -> dict[str, str]:
    """The source of each module by its name, and each after those that it imports.

    In these sources every import reads `from "./NAME"`, which is what `linking` looks for.
    """
    sources: dict[str, str] = {}

    def add(name: str) -> None:
        if name in sources:
            return
        path = VIEWS / name
        source = path.read_text(encoding="utf-8")
        names = {written: name_of(path.parent / written) for written in _IMPORT.findall(source)}
        for needed in names.values():
            add(needed)
        sources[name] = _IMPORT.sub(lambda found: f'from "./{names[found[1]]}"', source)

    for entry in "host/live.js", *entries:
        add(entry)
    return sources


def pack(value: Any, blob: bytearray) -> Any:
    """`value` as JSON. Arrays of numbers move to the end of `blob`; NaN and ±∞ become null."""
    if isinstance(value, dict):
        return {str(key): pack(item, blob) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [pack(item, blob) for item in value]
    if isinstance(value, np.ndarray) and value.ndim and value.dtype.kind in "biuf":
        kind = value.dtype.str[1:].replace("b1", "u1")
        kind = kind if kind in ("u1", "u2", "i4", "f4") else "f8"
        blob.extend(bytes(-len(blob) % 8))  # a typed array must start at a multiple of its size
        start = len(blob)
        blob.extend(value.astype("<" + kind, copy=False).tobytes())
        return {"$array": kind, "start": start, "shape": list(value.shape)}
    if isinstance(value, np.ndarray | np.generic):
        return pack(value.tolist(), blob)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, str | int) else str(value)
