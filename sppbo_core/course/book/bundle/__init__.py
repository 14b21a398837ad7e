"""What `sppbo export --live` adds to the book, so that its lessons run in the page.

`parts` fetches Pyodide and the libraries, `wasm` compiles the kernels, and `pieces` packs it all.
`markup` prepares the pages. What then runs in them is in `../runtime/`.
"""

import base64
import gzip
import json
from collections.abc import Callable
from pathlib import Path

from nbformat import NotebookNode, v4

from ....views.host import wire
from . import parts, pieces
from .pieces import Files

RUNTIME = Path(__file__).parents[1] / "runtime"
PLAYGROUND, LAUNCHER = "playground.ipynb", "launch.js"
_EDITOR = "lib/codemirror.js", "mode/python/python.js", "addon/edit/matchbrackets.js"
_LOADER = """
if (document.documentElement.classList.contains("live") && window.sppbo) {
  import(urls[PAGE]).then((page) => page.start((name) => import(urls[name])));
}
"""
_UNPACKER = b"""new Response(
  new Response(Uint8Array.from(atob("%s"), (letter) => letter.charCodeAt(0))).body
    .pipeThrough(new DecompressionStream("gzip"))
).text().then(eval);
"""


def packed(script: bytes) -> bytes:
    """A script that unpacks and runs this one, for a server that does not compress."""
    return _UNPACKER % base64.b64encode(gzip.compress(script, 6, mtime=0))


def assets(say: Callable[[str], None]) -> tuple[Files, dict[str, list[str]]]:
    """The files that all pages share; and the names of Python's pieces among them, by group."""
    parts.require_tools()
    groups = pieces.by_group(say)
    editor = parts.unpacked(parts.CODEMIRROR, say)
    page = wire.name_of(RUNTIME / "page.js")
    sources = wire.modules([page, *sorted(map(wire.name_of, wire.VIEWS.rglob("*.js")))])
    script = f"{{\n{wire.linking(sources)} const PAGE = {json.dumps(page)};{_LOADER}}}"
    sheets = [*sorted(wire.VIEWS.rglob("*.css"), key=_base_first), *sorted(RUNTIME.glob("*.css"))]
    store = (RUNTIME / "store.htm").read_bytes()
    shared = {name: data for files in groups.values() for name, data in files.items()} | {
        "live.js": script.encode(),
        "live.css": b"\n".join([editor["lib/codemirror.css"], *map(Path.read_bytes, sheets)]),
        "editor.js": b"\n".join(editor[name] for name in _EDITOR),
        # No lesson's page can have this name.
        "store.htm": store.replace(b"/* store.js */", (RUNTIME / "store.js").read_bytes()),
        "licences.txt": parts.licences(say),
    }
    return shared, {group: list(files) for group, files in groups.items()}


def launcher(groups: dict[str, list[str]], own_files: dict[str, Files]) -> Files:
    """The script that starts a page's Python, and pieces with the own files of each page."""
    packed_by_page = {
        page: pieces.of_own_files(files) for page, files in own_files.items() if files
    }
    book = {
        "pieces": groups,
        "own": [[page, list(scripts)] for page, scripts in packed_by_page.items()],
        "worker": (RUNTIME / "worker.js").read_text(encoding="utf-8"),
    }
    launch = (RUNTIME / LAUNCHER).read_text(encoding="utf-8")
    made = {name: data for scripts in packed_by_page.values() for name, data in scripts.items()}
    return made | {LAUNCHER: f"{{\nconst BOOK = {json.dumps(book)};\n{launch}}}".encode()}


def playground() -> NotebookNode:
    """A page with the playground alone."""
    words = (
        "# The playground\n\nSteer a running search. *Upload* opens a file of your own, which "
        "stays on your device, and *Edit cities* lets you draw on the map. Drag the bar "
        "under the cost curve to go back in time. *Save* keeps the run with all your moves, and "
        "*Open* brings it back."
    )
    code = "import sppbo_core as sp\nfrom sppbo_core import views\n\nviews.Playground()"
    folded = {"jupyter": {"source_hidden": True}}
    cells = [v4.new_markdown_cell(words, id="about")]
    cells += [v4.new_code_cell(code, id="playground", metadata=folded)]
    return v4.new_notebook(cells=cells)


def _base_first(sheet: Path) -> tuple[bool, str]:
    return sheet.name != "live.css", sheet.name
