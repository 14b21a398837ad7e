"""The live book's build when something is missing, and its pieces that need no browser."""

import base64
import gzip
import hashlib
import json
import subprocess
import sys

import nbformat
import numpy as np
import pytest

from sppbo_core import views
from sppbo_core._paths import DATA
from sppbo_core.cli import main
from sppbo_core.course.book.bundle import parts, pieces, wasm
from sppbo_core.course.book.runtime.cells import Cells
from sppbo_core.course.book.runtime.written import Written
from sppbo_core.problems import graphs

ON_NUMPY_ALONE = """
import sys
from importlib.abc import MetaPathFinder

from sppbo_core import views
from sppbo_core.views import base  # these two choose by the platform

class Refuser(MetaPathFinder):
    def find_spec(self, name, *_):
        assert name.partition(".")[0] not in ("matplotlib", "pandas", "PIL"), name

sys.meta_path.insert(0, Refuser())
import sppbo_core.course.book.runtime, sppbo_core.views.plots.in_page
for name in set(views.__all__) - {"LiveTable"}:
    getattr(views, name)
for number in [f"{n:02}" for n in range(14)] + ["A"]:
    __import__(f"sppbo_core.course.lessons.lesson{number}")
"""


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    """Tries a live export over an earlier book, and gives its last words. The book must stay."""
    monkeypatch.setenv("SPPBO_CACHE", str(tmp_path / "cache"))
    (tmp_path / "lessons").mkdir()
    nbformat.write(nbformat.v4.new_notebook(), tmp_path / "lessons/a.ipynb")
    (site := tmp_path / "site").mkdir()
    (site / "a.html").write_bytes(b"earlier")
    listed = {"version": 1, "files": {"a.html": [hashlib.sha256(b"earlier").hexdigest()]}}
    (site / ".sppbo-book.json").write_text(json.dumps(listed))

    def fails():
        before = {path: path.read_bytes() for path in site.iterdir()}
        assert main(["export", str(site), "--live", "--notebooks", str(tmp_path / "lessons")]) == 1
        assert {path: path.read_bytes() for path in site.iterdir()} == before
        assert not list(tmp_path.glob("cache/*/*"))
        return capsys.readouterr().err.splitlines()

    return fails


def test_without_node_it_says_so_at_once(export, monkeypatch):
    monkeypatch.setenv("PATH", "")
    [line] = export()
    assert "needs Node.js" in line


def test_a_failed_download_leaves_the_earlier_book(export, monkeypatch):
    def no_network(command, cwd=None):
        raise ValueError("npm failed: ENOTFOUND")

    monkeypatch.setattr(parts, "require_tools", lambda: None)
    monkeypatch.setattr(parts, "run", no_network)
    first, *_, last = export()
    assert "needs the network once" in first and "could not fetch pyodide" in last


def test_a_package_with_another_checksum_is_refused(export, monkeypatch):
    monkeypatch.setattr(parts, "require_tools", lambda: None)
    monkeypatch.setattr(parts, "_download", lambda part: b"something else")
    assert "another checksum" in export()[-1]


def test_the_pieces_hold_every_file_whole(monkeypatch):
    monkeypatch.setattr(pieces, "_PIECE", 10)
    files, found = {"a": b"12345", "empty": b"", "long": bytes(range(26)), "z": b"\n\n"}, {}
    scripts = pieces._packed(files, "python")
    for script in scripts.values():
        text = json.loads(script.partition(b", ")[2].removesuffix(b");\n").decode(), strict=False)
        bits = "".join(f"{ord(letter):07b}" for letter in text)
        packed = bytes(int(bits[at : at + 8], 2) for at in range(0, len(bits) - 7, 8))
        index, _, rest = gzip.decompress(packed).partition(b"\n")
        for name, size in json.loads(index):
            found[name], rest = found.get(name, b"") + rest[:size], rest[size:]
    assert found == files and len(scripts) == 4


def test_the_licences_have_what_pyodide_has_built_in_and_the_instances(monkeypatch):
    monkeypatch.setattr(parts, "unpacked", lambda *_: {})
    text = parts.licences(print).decode()
    for name in "Expat", "libmpdec", "libffi", "zstd", "mimalloc", "musl", "Emscripten":
        assert "Copyright" in text.partition(f"{name}, in Pyodide")[2].partition(", in Pyodide")[0]
    assert all(path.stem in text for path in (DATA / "instances").iterdir())


def test_a_kernel_with_constant_data_is_refused():
    with pytest.raises(ValueError, match="constant data"):
        wasm.as_library(b"\0asm\x01\0\0\0" + b"\x0b\x01\0")


def test_the_views_and_lessons_load_without_matplotlib_and_pandas():
    done = subprocess.run([sys.executable, "-c", ON_NUMPY_ALONE], capture_output=True, text=True)
    assert not done.returncode, done.stderr


def test_cells_share_names_and_show_their_last_value():
    cells = Cells()
    assert cells.run("x = 6\nprint('a')\nx * 7").outputs == [{"text": "a\n42\n"}]
    assert cells.run("x;").outputs == []
    assert "NameError" in cells.run("y").outputs[0]["error"]
    assert "SystemExit" in cells.run("raise SystemExit").outputs[0]["error"]
    [flood] = cells.run("for i in range(99_999): print(i)").outputs
    assert len(flood["text"]) < 21_000 and flood["text"].endswith("left out.")


def test_a_missing_library_spreads_to_the_names_that_need_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "dask", None)
    cells = Cells()
    assert cells.run("import dask, math\nlater = 1").lacks == "dask"
    assert cells.run("later + math.floor(1.5)").outputs == [{"text": "2\n"}]
    assert cells.run("half = []\nhalf.append(dask.x)").lacks == "dask"
    assert (result := cells.run("half")).lacks == "dask" and not result.outputs
    assert cells.run("half = 3\nhalf").outputs == [{"text": "3\n"}]
    assert "ModuleNotFoundError" in cells.run("import nonesuch").outputs[0]["error"]


def test_shortest_paths_are_the_same_without_scipy():
    roads = np.random.default_rng(1).choice([0, 1, 5, 9, np.inf, np.inf, np.inf], (9, 9))
    for start in range(9):
        assert graphs._by_networkx(roads)(start) == graphs._by_scipy(roads)(start).tolist()


def test_the_files_that_a_cell_writes_are_offered(tmp_path):
    (tmp_path / "uploaded.csv").write_text("old")
    (tmp_path / "changed.txt").write_text("old")
    written = Written(tmp_path)
    (tmp_path / "changed.txt").write_text("newer")
    (tmp_path / "deep").mkdir()
    (tmp_path / "deep/tour.gz").write_bytes(b"\xff\0")
    offers = {offer["file"]: base64.b64decode(offer["data"]) for offer in written.offers()}
    assert offers == {"changed.txt": b"newer", "tour.gz": b"\xff\0"}
    for number in range(21):
        (tmp_path / f"{number}.txt").touch()
    assert written.offers()[-1]["text"].startswith("Files left out: 3.")


def test_a_mystery_goes_on_where_the_reader_left_it():
    left = views.Mystery()
    left.do_diagnose(left._fault)
    while left._stage() == "mend":
        left.do_move("w_r", 3 if left._fault == "too greedy" else 0)
    assert left.work().tally == "1 mystery solved" and not left.work().done
    left.do_another()
    left.do_diagnose("too random")
    left.do_move("w_total", 2)
    (again := views.Mystery()).resume(json.loads(json.dumps(left.work().state)))
    assert again.work() == left.work()
    assert repr(again.frame()) == repr(left.frame())
