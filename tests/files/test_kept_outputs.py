"""A book's notebooks run side by side, and again only if something has changed for them."""

import subprocess
import sys
import threading

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from sppbo_core.course.authoring import read
from sppbo_core.course.book import build, execute, inputs, pages, runs
from sppbo_core.course.book.belongings import Belongings

WATCHED = """
from pathlib import Path
from sppbo_core.course.book.watch import Watch
Watch({log!r}, {may_write})
said = ""
{code}
print(said, end="")
"""


@pytest.fixture
def course(tmp_path, monkeypatch):
    """Notebooks of one cell, which shows the variable `said`. A plain Python is their kernel."""
    monkeypatch.setenv("SPPBO_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(runs, "cores", lambda: 2)
    home = tmp_path / "lessons"
    home.mkdir()

    class Course:
        folder, meeting = home, threading.Barrier(2, timeout=20)

        def write(self, name, code, words="Words."):
            cells = [new_markdown_cell(words), new_code_cell(code)]
            nbformat.write(new_notebook(cells=cells), home / f"{name}.ipynb")

        def put(self, name, text):
            (home / name).parent.mkdir(exist_ok=True)
            (home / name).write_text(text)

        def build(self, fresh=False, included=()):
            self.ran, self.said, self.files = [], [], {}
            notebooks = {path: read(path) for path in sorted(home.glob("*.ipynb"))}
            belongings = Belongings(home, included, self.said.append)
            for path, trail in runs.Runs(home, "book", self.said.append, fresh).of(notebooks):
                self.files[path.stem] = belongings.of(path, trail)
            self.notebooks = list(notebooks.values())
            return [notebook.cells[1].outputs[0].text for notebook in self.notebooks]

    def run(path, _, cwd, how):
        course.ran.append(path.stem)
        notebook = read(path)
        code = notebook.cells[1].source
        if "# meet" in code:
            course.meeting.wait()
        program = WATCHED.format(log=str(how.log), may_write=how.may_write, code=code)
        done = subprocess.run([sys.executable, "-c", program], cwd=cwd, capture_output=True)
        if done.returncode:
            raise ValueError(done.stderr.decode())
        notebook.cells[1].outputs = [new_output("stream", text=done.stdout.decode())]
        return notebook

    monkeypatch.setattr(execute, "run", run)
    course = Course()
    return course


def test_only_changed_code_runs_again(course):
    course.write("a", "said = 'one'")
    course.write("b", "said = 'two'")
    assert course.build() == ["one", "two"]
    course.write("a", "said = 'one'", "Other words.")
    course.write("b", "said = 'three'")
    assert course.build() == ["one", "three"] and course.ran == ["b"]
    assert course.notebooks[0].cells[0].source == "Other words."
    assert course.build(fresh=True) and sorted(course.ran) == ["a", "b"]


READERS = {
    "below/data.txt": "import numpy\nsaid = numpy.loadtxt('below/data.txt', str)",
    "../data/a.txt": "said = (Path('../data') / 'a.txt').read_text()",
    ".hidden/a.txt": "said = open('.hidden/a.txt').read()",
    "../lib/helper.py": "import sys\nsys.path.append('../lib')\nfrom helper import said",
}


@pytest.mark.parametrize("file", READERS)
def test_a_changed_file_is_noticed_and_no_other(course, file):
    course.write("a", READERS[file])
    for word in "old", "newer":
        course.put(file, f"said={word!r}")
        assert word in course.build()[0]
    course.put("unread.txt", "")
    assert course.build() and not course.ran
    assert any(line.startswith("Reused the outputs of a.ipynb") for line in course.said)


@pytest.mark.parametrize(
    "code",
    [
        "said = Path('new.py').exists()",
        "said = list(Path().glob('*.py'))",
        "try: from new import said\nexcept ImportError: pass",
        "import os\nsaid = os.popen('ls').read()",
    ],
)
def test_a_file_that_appears_is_noticed(course, code):
    course.write("a", code)
    before = course.build()
    course.put("new.py", "said = 1")
    assert course.build() != before


def test_a_file_outside_the_folder_goes_along_only_if_it_is_named(course):
    course.write("a", "open('../a.txt'), open('link.txt'), open('b.txt'), Path('c.txt').exists()")
    for name in "../a.txt", "../linked.txt", "b.txt", "c.txt":
        course.put(name, name)
    (course.folder / "link.txt").symlink_to("../linked.txt")
    course.build()
    assert course.files["a"] == {"b.txt": b"b.txt"}
    assert sum("lies outside its folder" in line for line in course.said) == 2
    course.build(included=[course.folder.parent / "a.txt"])
    assert course.files["a"] == {"b.txt": b"b.txt", "../a.txt": b"../a.txt"}


@pytest.mark.parametrize("file", ["package/course/book/inputs.py", "data/instances/a.tsp"])
def test_a_change_in_the_package_or_its_data_is_noticed(course, tmp_path, monkeypatch, file):
    monkeypatch.setattr(inputs, "__file__", str(tmp_path / "package/course/book/inputs.py"))
    monkeypatch.setattr(inputs, "DATA", tmp_path / "data")
    path = tmp_path / file
    path.parent.mkdir(parents=True)
    course.write("a", "")
    for text, ran in ("old", ["a"]), ("old", []), ("new", ["a"]):
        path.write_text(text)
        assert course.build() and course.ran == ran


def test_notebooks_run_side_by_side(course):
    course.write("a", "# meet")
    course.write("b", "# meet")
    assert course.build() == ["", ""]


def test_the_last_starts_first_and_one_that_writes_starts_again_in_its_turn(course, monkeypatch):
    monkeypatch.setattr(runs, "cores", lambda: 1)
    course.write("a", "import tempfile\nPath(tempfile.mkdtemp(), 'x').write_text('')")
    course.write("b", "with open('log', 'a') as log: log.write('b')")
    course.write("c", "")
    course.build()
    assert course.ran == ["c", "b", "a", "b"] and (course.folder / "log").read_text() == "b"
    assert course.build() and not course.ran


@pytest.mark.parametrize("reader", ["said = open('x.py').read()", "from x import said"])
def test_one_gets_the_file_that_an_earlier_one_writes(course, reader):
    course.write("b", reader)
    for word in "old", "newer":
        course.write("a", f"Path('x.py').write_text('said = \"{word}\"')")
        assert word in course.build()[-1]
        assert word in course.build()[-1] and not course.ran


def test_each_finds_a_file_as_the_one_before_has_left_it(course):
    course.put("best.txt", "0")
    course.write("a", "said = open('best.txt').read()")
    course.write("b", "Path('best.txt').write_text('first')")
    overwrite = "said = open('best.txt').read()\nPath('best.txt').write_text('second')"
    course.write("c", overwrite)
    course.write("d", "said = open('best.txt').read()")
    assert course.build() == ["0", "", "first", "second"]
    course.write("c", overwrite + "  # a comment")
    assert course.build() == ["second", "", "first", "second"]
    assert [course.files[name].get("best.txt") for name in "bcd"] == [None, b"first", b"second"]


def test_what_was_finished_outlasts_a_failure_and_a_damaged_cache_is_passed_over(course, tmp_path):
    course.write("a", "raise ValueError('broken')")
    course.write("b", "said = 'one'")
    with pytest.raises(ValueError, match="broken"):
        course.build()
    course.write("a", "")
    assert course.build() == ["", "one"] and course.ran == ["a"]
    for kept in tmp_path.glob("cache/book/outputs/*"):
        kept.write_text("[")
    assert course.build() == ["", "one"] and len(course.ran) == 2


def test_a_page_is_made_again_only_if_its_words_its_pictures_or_its_links_have_changed(
    course, tmp_path, monkeypatch
):
    made, lesson = [], pages.lesson
    monkeypatch.setattr(pages, "lesson", lambda notebook: made.append(1) or lesson(notebook))

    def page():
        made.clear()
        said, course.ran = [], []
        build.build(tmp_path / "site", course.folder, said.append)
        assert "warning: a.ipynb has a picture without alt text" in said
        return (tmp_path / "site/a.html").read_text(encoding="utf-8")

    course.write("a", "", '<img src="../map.png"> [On](b.ipynb)')
    (tmp_path / "map.png").write_bytes(b"old")
    assert page() == page() and not made
    (tmp_path / "map.png").write_bytes(b"new")
    assert "base64,bmV3" in page() and 'href="b.html">On' not in page()
    course.write("b", "")
    assert 'href="b.html">On' in page()
    course.write("a", "", '<img src="../map.png"> Walrus')
    assert "Walrus" in page() and len(made) == 1
