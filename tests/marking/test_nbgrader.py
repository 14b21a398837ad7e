"""The real nbgrader: generate, hand in three submissions, autograde, and export the marks."""

import csv
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from sppbo_core._paths import NOTEBOOKS
from sppbo_core.cli import main

STUB = re.compile(r" *# YOUR CODE HERE\n *raise NotImplementedError\(\)")
REGION = re.compile(r"### BEGIN SOLUTION\n(.*?)\n *### END SOLUTION", re.DOTALL)


def nbgrader(root, *words):
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]  # it calls alembic
    command, env = [sys.executable, "-m", "nbgrader", *words], os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=root, env=env, capture_output=True)
    assert not done.returncode, done.stderr.decode()


def hand_in(root, student, name, answer):
    """`answer(number, solution)` gives the code for an exercise, or None to leave it blank."""
    source, release = (
        nbformat.read(root / x / name / f"{name}.ipynb", 4) for x in ("source", "release")
    )
    solutions = [found[1] for cell in source.cells if (found := REGION.search(cell.source))]
    stubs = [cell for cell in release.cells if STUB.search(cell.source)]
    for number, (cell, solution) in enumerate(zip(stubs, solutions, strict=True)):
        if (code := answer(number, solution)) is not None:
            cell.source = code.join(STUB.split(cell.source))
    (folder := root / "submitted" / student / name).mkdir(parents=True)
    nbformat.write(release, folder / f"{name}.ipynb")
    return folder / f"{name}.ipynb"


def test_three_submissions_get_the_marks_that_they_deserve(tmp_path):
    pytest.importorskip("nbgrader", reason="pip install -e '.[nbgrader]'")
    (mine := tmp_path / "mine").mkdir()
    for path in "03_paco.ipynb", "template/my_lesson.ipynb":
        shutil.copy(NOTEBOOKS / path, mine)
    # The lecturer has an nbgrader course already, with settings that know nothing of ours.
    root, names = tmp_path / "out-key", ("03_paco", "my_lesson")
    root.mkdir()
    settings = 'c.CourseDirectory.course_id = "mine"\nc.Execute.timeout = 120\n'
    (root / "nbgrader_config.py").write_text(settings)
    assert not main(["handout", str(tmp_path / "out"), "--nbgrader", "--notebooks", str(mine)])
    for name in names:
        nbgrader(root, "generate_assignment", name)
        assert "Solution" not in (root / f"release/{name}/{name}.ipynb").read_text(encoding="utf-8")
        hand_in(root, "right", name, lambda _, solution: solution)
    wrong = {1: "    return counts", 3: "beta_needed = 5"}
    hand_in(root, "half", "03_paco", lambda number, solution: wrong.get(number, solution))
    # This student has also edited the hidden answer, to match a wrong one.
    path = hand_in(root, "half", "my_lesson", lambda n, solution: solution if n else "to_d = 0.9")
    path.write_bytes(path.read_bytes().replace(b"Value(1 / 3", b"Value(0.9"))
    # And this one has asked for every cell to be skipped.
    blank = nbformat.read(path := hand_in(root, "blank", "03_paco", lambda *_: None), 4)
    for cell in blank.cells:
        cell.metadata.tags = ["skip-execution"]
    nbformat.write(blank, path)
    hand_in(root, "blank", "my_lesson", lambda n, _: "    while True: pass" if n else None)
    nbgrader(root, "autograde", "03_paco")
    nbgrader(root, "autograde", "my_lesson", "--Execute.timeout=20")
    nbgrader(root, "export")
    with open(root / "grades.csv", encoding="utf-8") as file:
        marks = {
            (row["assignment"], row["student_id"]): (float(row["score"]), float(row["max_score"]))
            for row in csv.DictReader(file)
        }
    assert [marks["03_paco", who] for who in ("right", "half", "blank")] == [(5, 5), (3, 5), (0, 5)]
    assert [marks["my_lesson", who] for who in ("right", "half", "blank")] == [
        (2, 2),
        (1, 2),
        (0, 2),
    ]
    assert b"CellTimeoutError" in (root / "autograded/blank/my_lesson/my_lesson.ipynb").read_bytes()
