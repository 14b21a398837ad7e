"""How a stored notebook keeps a prediction's outcome out of sight, with no help from a script.

The text of a covered cell lies in a closed `<details>` of the class `FOLD`. The code of a covered
cell has a comment, by which `held_outputs.py` knows that it must fold the outputs. Both name the
*keys* that they wait for. A key is the tag that a prediction has as its `hides`.
"""

import html
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # a lesson imports this module too, and the page has no nbformat
    from nbformat import NotebookNode

FOLD = "sp-after"
SUMMARY = "This gives a prediction away. Guess first, or open it now."
_KEY = "sp-until-"  # with a key after it, a class by which prediction/cover.js finds the fold
_COMMENT = "# The output waits for your guess: "
_COMMENT_LINE = re.compile(rf"^{_COMMENT}(.+)$", re.MULTILINE)
_FOLDED_TEXT = re.compile(
    rf'<details class="{FOLD} ([^"]+)"><summary>.*?</summary>\n\n(.*)\n\n</details>\s*', re.DOTALL
)
_UNLISTED = ' <a class="jp-toc-ignore"></a>'  # JupyterLab leaves such a heading out of its contents
_CODE_OR_HEADING = re.compile(r"^(```|~~~)(?s:.*?)^\1|^(#{1,6} .*)$", re.MULTILINE)
_HIDES = re.compile(r"""^[^#\n]*\bhides\s*=\s*(?:["']([^"'\n]+)["']|(\w+))""", re.MULTILINE)


def fold_covered(notebook: "NotebookNode") -> None:
    """Fold each cell that a prediction covers, for a notebook that goes to students.

    It must come from `authoring.read`. Fold it last, when its solutions have been taken out.
    """
    for cell, keys in zip(notebook.cells, keys_of_cells(notebook), strict=True):
        if keys and cell.cell_type == "markdown":
            cell.source = in_a_fold(_CODE_OR_HEADING.sub(_unlisted, cell.source), keys)
        elif keys and cell.cell_type == "code":
            cell.source = _with_comment(cell, keys)


def unfold(cell: "NotebookNode") -> None:
    """Undo `fold_covered`. A fold for a tag that its cell lacks stays: nothing else hides it."""
    if cell.cell_type == "code":
        lines = cell.source.split("\n")
        cell.source = "\n".join(line for line in lines if not line.startswith(_COMMENT))
    elif found := _FOLDED_TEXT.fullmatch(cell.source):
        keys = [name.removeprefix(_KEY) for name in html.unescape(found[1]).split()]
        if all(key in cell.metadata.get("tags", []) for key in keys):
            cell.source = found[2].replace(_UNLISTED, "")


def in_a_fold(text: str, keys: Sequence[str]) -> str:
    """text: Markdown or HTML."""
    classes = html.escape(" ".join([FOLD, *(_KEY + key for key in keys)]))
    return f'<details class="{classes}"><summary>{SUMMARY}</summary>\n\n{text}\n\n</details>'


def keys_in_code(source: str) -> list[str]:
    found = _COMMENT_LINE.search(source)
    return found[1].split() if found else []


def keys_of_cells(notebook: "NotebookNode") -> list[list[str]]:
    """For each cell, the keys of the predictions that cover it."""
    keys: list[list[str]] = [[] for _ in notebook.cells]
    tags = [cell.metadata.get("tags", []) for cell in notebook.cells]
    for place, hides in hides_in(notebook):
        for other in covered(place, hides, tags):
            if hides not in keys[other]:
                keys[other].append(hides)
    return keys


def covered(place: int, hides: str | None, tags: Sequence[Sequence[str]]) -> list[int]:
    """The places of the cells that the prediction at `place` covers. tags: those of each cell."""
    return [other for other in range(len(tags)) if other != place and hides in tags[other]]


def hides_in(notebook: "NotebookNode") -> list[tuple[int, str]]:
    """The place of each prediction that hides something, and its `hides`, as the code shows it."""
    code = [cell.source if cell.cell_type == "code" else "" for cell in notebook.cells]
    found: list[tuple[int, str]] = []
    for place, source in enumerate(code):
        if "predict(" not in source:
            continue
        for tag, word in _HIDES.findall(source):
            if tag:
                found.append((place, tag))
            elif word.isdigit():  # no cell has such a tag, so `authoring.read` will refuse it
                found.append((place, word))
            else:  # a variable, which may have been set to a tag further up
                setting = rf"""(?m)^{word}\s*=\s*["']([^"'\n]+)["']\s*(?:#.*)?$"""
                values = re.findall(setting, "\n".join(code[: place + 1]))
                found += [(place, value) for value in values[-1:]]
    return found


def _unlisted(found: re.Match[str]) -> str:
    is_heading = found[2] is not None
    return found[0] + _UNLISTED if is_heading else found[0]


def _with_comment(cell: "NotebookNode", keys: Sequence[str]) -> str:
    comment = _COMMENT + " ".join(keys)
    # A magic must come first, and the first line of a folded cell serves as its label.
    if cell.source.startswith("%%") or cell.metadata.get("jupyter", {}).get("source_hidden"):
        return f"{cell.source}\n{comment}"
    return f"{comment}\n{cell.source}"
