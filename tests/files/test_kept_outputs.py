"""A book's notebooks run side by side, and again only if something has changed for them."""

import threading

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from sppbo_core.course.authoring import read
from sppbo_core.course.book import build, execute, inputs, pages, runs


@pytest.fixture
def course(tmp_path, monkeypatch):
    """Notebooks of one cell, which is run in this process, and shows the variable `said`."""
    monkeypatch.setenv("SPPBO_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(runs, "cores", lambda: 2)
    (home := tmp_path / "lessons").mkdir()
    monkeypatch.chdir(home)

    class Course:
        folder, meeting = home, threading.Barrier(2, timeout=20)

        def write(self, name, code, words="Words."):
            cells = [new_markdown_cell(words), new_code_cell(code)]
            nbformat.write(new_notebook(cells=cells), home / f"{name}.ipynb")

        def build(self, fresh=False):
            self.ran = []
            made = runs.Runs(home, False, fresh, lambda _: None).of(sorted(home.glob("*.ipynb")))
            self.notebooks = [notebook for _, notebook in sorted(made)]
            return [notebook.cells[1].outputs[0].text for notebook in self.notebooks]

    def run(path, *_):
        course.ran.append(path.stem)
        notebook, names = read(path), {"meet": course.meeting.wait, "said": ""}
        exec(notebook.cells[1].source, names)
        notebook.cells[1].outputs = [new_output("stream", text=names["said"])]
        return notebook

    monkeypatch.setattr(execute, "run", run)
    return (course := Course())


def test_only_changed_code_runs_again(course):
    course.write("a", "said = 'one'")
    course.write("b", "said = 'two'")
    assert course.build() == ["one", "two"]
    course.write("a", "said = 'one'", "Other words.")
    course.write("b", "said = 'three'")
    assert course.build() == ["one", "three"] and course.ran == ["b"]
    assert course.notebooks[0].cells[0].source == "Other words."
    assert course.build(fresh=True) and sorted(course.ran) == ["a", "b"]


@pytest.mark.parametrize("file", ["data.txt", "below/data.txt", "../elsewhere.txt", "z.ipynb"])
def test_a_changed_file_is_noticed(course, file):
    course.write("a", f"import numpy\nsaid = numpy.fromfile({file!r}, 'S1').tobytes().decode()")
    (path := course.folder / file).parent.mkdir(exist_ok=True)
    for word in "old", "new":
        if file == "z.ipynb":
            course.write("z", "", word)
        else:
            path.write_text(word)
        assert word in course.build()[0]
    assert course.build() and not course.ran


@pytest.mark.parametrize("file", ["package/course/book/inputs.py", "data/instances/a.tsp"])
def test_a_change_in_the_package_or_its_data_is_noticed(course, tmp_path, monkeypatch, file):
    monkeypatch.setattr(inputs, "__file__", str(tmp_path / "package/course/book/inputs.py"))
    monkeypatch.setattr(inputs, "DATA", tmp_path / "data")
    (path := tmp_path / file).parent.mkdir(parents=True)
    course.write("a", "")
    for text, ran in ("old", ["a"]), ("old", []), ("new", ["a"]):
        path.write_text(text)
        assert course.build() and course.ran == ran


def test_notebooks_run_side_by_side(course):
    course.write("a", "meet()")
    course.write("b", "meet()")
    assert course.build() == ["", ""]


def test_the_last_starts_first_unless_one_may_write(course, monkeypatch):
    monkeypatch.setattr(runs, "cores", lambda: 1)
    for name in "abc":
        course.write(name, "")
    course.build()
    assert course.ran == ["c", "b", "a"]
    course.write("b", "save = 1")
    course.build(fresh=True)
    assert course.ran == ["a", "b", "c"]


def test_one_waits_for_the_file_that_an_earlier_one_writes(course):
    writer = "import time\ntime.sleep(0.2)\nwith open('x', 'w') as f: f.write({!r})".format
    course.write("0", "")
    course.write("b", "import numpy\nsaid = numpy.fromfile('x', 'S1').tobytes().decode()")
    for word in "old", "new":
        course.write("a", writer(word))
        assert course.build()[-1] == word
        assert course.build()[-1] == word and not course.ran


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
