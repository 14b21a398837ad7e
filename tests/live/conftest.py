"""One live book for all the tests here, a server for it, and a browser to read it in."""

import contextlib
import hashlib
import os
import shutil

import nbformat
import pytest
from browser.harness import ROOT, NoBrowser, open_browser
from live.reader import LESSONS, Reader, serving
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from sppbo_core.cli import main

OWN = [
    new_markdown_cell("# Own\n## Walrus <b>tusks</b>\nA walrus.\n\n<details>Narwhal</details>"),
    new_code_cell("import pandas as pd, math\nfrom sppbo_core.course import check, predict"),
    new_code_cell("def share(x):\n    return 1 / x\n\n\nprint('first', share(4))"),
    new_code_cell("rows = []\nrows.append(pd.Series([40, 2]).sum())"),
    new_code_cell("print('the sum is', *rows)"),
    new_code_cell("print('root', math.sqrt(16), '</script><b>')"),
    new_code_cell('chance = ...\ncheck("00.elite", chance)'),
    new_code_cell('predict("09.elite", hides=1)'),
    new_markdown_cell("The secret outcome."),
]


def skip_or_fail(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"the live book: {reason}")


@pytest.fixture(scope="module")
def site(request, tmp_path_factory):
    """Building takes minutes, so the book is kept until any of its sources changes."""
    if not shutil.which("node"):
        skip_or_fail("install Node.js")
    sources = sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("sppbo_core/**/*")])
    kept = b"".join(p.read_bytes() for p in sources if p.is_file() and "__pycache__" not in p.parts)
    kept += repr([cell.source for cell in OWN]).encode()
    folder, digest = request.config.cache.mkdir("live-book"), hashlib.sha256(kept).hexdigest()
    if request.config.cache.get("live-book", None) != digest or not any(folder.iterdir()):
        notebooks = tmp_path_factory.mktemp("course") / "lessons"
        notebooks.mkdir()
        for name in *LESSONS, "L_lecture":
            shutil.copy(ROOT / f"notebooks/{name}.ipynb", notebooks)
        nbformat.write(new_notebook(cells=OWN), notebooks / "own.ipynb")
        assert main(["export", str(folder), "--live", "--notebooks", str(notebooks)]) == 0
        request.config.cache.set("live-book", digest)
    return folder


@pytest.fixture(scope="module")
def server(site):
    with serving(site) as server:
        yield server


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    downloads = tmp_path_factory.mktemp("downloads")
    with contextlib.ExitStack() as stack:
        try:
            browser = stack.enter_context(open_browser(downloads))
        except NoBrowser as reason:
            skip_or_fail(reason)
        browser.downloads = downloads
        yield browser


@pytest.fixture
def reader_from(browser, site, server):
    readers = []

    def make(origin, width=1280, **options):
        context = browser.new_context(viewport={"width": width, "height": 720}, **options)
        readers.append(Reader(context, site.as_uri() if origin == "disk" else server.url))
        return readers[-1]

    yield make
    for reader in readers:
        reader.context.close()
        assert not reader.faults
