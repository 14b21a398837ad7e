"""Nothing with answers reaches the students, and no sheets or seeds of a lecturer are lost."""

import re
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from sppbo_core.cli import main
from sppbo_core.course.book.folder import Folder
from sppbo_core.course.handout import assignments, lessons

EXERCISE = "x = ...\ncheck(Value(2), x)"


def fold(summary, python="SECRET = x = 2", details="<details>"):
    text = f"{details}<summary>{summary}</summary>\n\n```python\n{python}\n```\n\n</details>"
    return new_markdown_cell(text)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(*cells):
    Path("mine").mkdir(exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells)), "mine/a.ipynb")
    return [Path("mine/a.ipynb")]


def students_copy(*cells):
    said = []
    [notebook] = lessons.stripped(saved(*cells), said.append).values()
    return lessons.as_bytes(notebook).decode(), " ".join(said)


SOLUTIONS = [
    *map(fold, ['<span style="color:red">Solution</span>', "<font><b>Solution</b></font>"]),
    *map(fold, ["&nbsp;Solution", "Solutions", "Show solution", "1. Solution", "💡 Answer"]),
    *map(fold, ["Lösung", "Musterlösung anzeigen", "Solución", "Corrigé", "Решение", "解答"]),
    fold("Stuck? Click here to see the solution"),
    fold("Spoiler", details='<DETAILS open class="x solution">'),
    new_markdown_cell(f"<details><summary>Hint</summary>{fold('Solution').source}</details>"),
    new_markdown_cell("<details><summary>Solution</summary>SECRET, and never closed"),
    new_markdown_cell("=== BEGIN SOLUTION ===\nSECRET\n=== END SOLUTION ==="),
    new_code_cell("def f():\n    ### BEGIN SOLUTION\n    SECRET\n    ### END SOLUTION"),
    new_code_cell("SECRET", metadata={"tags": ["solution"]}),
    new_code_cell("SECRET", metadata={"nbgrader": {"solution": True}}),
]


@pytest.mark.parametrize("solution", SOLUTIONS, ids=lambda cell: ascii(cell.source[:50]))
def test_a_solution_goes_however_it_is_headed(solution):
    text, said = students_copy(new_code_cell(EXERCISE), solution)
    assert "SECRET" not in text and "check(" in text and "warning" not in said


@pytest.mark.parametrize("summary", ["Hint: swap in a solution", "Why is a solution a vector?"])
def test_a_fold_that_only_speaks_of_solutions_stays(summary):
    text, _ = students_copy(new_code_cell(EXERCISE), fold(summary, "KEPT"), fold("Solution"))
    assert "KEPT" in text and "SECRET" not in text


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (fold("Spoiler"), "check in cell 1 has no known solution, and the fold 'Spoiler' may be"),
        (new_markdown_cell("### Lösung\n\nSECRET"), "what stands under 'Lösung'"),
        (new_code_cell("# Solution\nSECRET = 2"), "what stands under 'Solution'"),
        (new_code_cell("### BEGIN SOLUTION\nSECRET = 2"), "cell 2: a marker BEGIN lacks its END"),
    ],
)
def test_what_may_be_a_solution_stops_the_handout(cell, words, capsys):
    saved(new_code_cell("x = ...\nassert check(Value(2), x)"), cell)
    assert main(["handout", "out", "--notebooks", "mine"]) == 1
    assert words in capsys.readouterr().err and not Path("out").exists()


def test_a_check_without_any_solution_is_mentioned():
    text, said = students_copy(new_code_cell(EXERCISE), fold("Hinweis", "KEPT"))
    assert "KEPT" in text and "the check in cell 1 has no known solution" in said


@pytest.mark.parametrize(
    "line",
    [
        "assert check(v, x), 'no'",
        "print(course.check(v, x))",
        "verdict = check(v, answer=x)",
        "if check(v, x):\n    print('On you go')",
        "problem.check(x); check(v, x)",
    ],
)
def test_nbgrader_marks_a_check_however_it_is_called(line):
    code = new_code_cell(f"x = ...\n{line}", metadata={"tags": ["skip-execution"]})
    [notebook] = assignments.marked_up(saved(code, fold("Solution"))).values()
    [graded] = [cell for cell in notebook.cells if cell.metadata.nbgrader.grade]
    assert re.search(r"\nrequire\(v, (answer=)?x\)$", graded.source) and not graded.metadata.tags
    assert "### BEGIN SOLUTION\nSECRET" in notebook.cells[0].source


def test_nbgrader_refuses_a_check_that_it_cannot_lift_out():
    code = new_code_cell("x = ...\nfor v in values:\n    check(v, x)")
    with pytest.raises(ValueError, match="stands in a loop or a function"):
        assignments.marked_up(saved(code, fold("Solution")))


def sheets(folder, names, *words):
    Path("class.txt").write_text("\n".join(names))
    return main(["handout", folder, "--students", "class.txt", "--topics", "eq1", *words])


def pages(folder):
    return {p.relative_to(folder).as_posix(): p.read_text("utf-8") for p in folder.rglob("*.html")}


def test_the_seed_is_secret_and_the_lecturer_can_find_it_again(capsys):
    assert not sheets("course", ["Ann Alder"])
    seed = capsys.readouterr().out.split()[-1]
    assert len(seed) == 15 and f"Seed {seed}" in pages(Path("course-key"))["key-eq1.html"]
    assert seed not in str(pages(Path("course")))
    assert not sheets("guess", ["Ann Alder"]) and not sheets("again", ["Ann Alder"], "--seed", seed)
    assert pages(Path("guess")) != pages(Path("course")) == pages(Path("again"))


@pytest.mark.parametrize("seeds", [[], ["--seed", "7"]], ids=["unset", "the same"])
def test_a_second_group_gets_a_set_of_its_own_and_a_latecomer_joins_the_first(seeds):
    assert not sheets("course", ["Ann Alder", "Bob Birch"], *seeds)
    first, key = pages(Path("course/homework")), pages(Path("course-key"))
    assert not sheets("course", ["Cy Cedar", "Di Dogwood"], *seeds)
    assert key.items() < pages(Path("course-key")).items()
    assert not sheets("course", ["Ann Alder", "Bob Birch", "Ed Elm"], *seeds)
    now = pages(Path("course/homework"))
    assert first.items() < now.items() and len(pages(Path("course-key"))) == 2
    assert now.keys() - first.keys() == {
        *("eq1/3-Ed-Elm.html", "eq1-set2/1-Cy-Cedar.html", "eq1-set2/2-Di-Dogwood.html")
    }


def test_one_sheet_made_again_or_another_seed_leaves_the_set_whole():
    assert not sheets("course", ["Ann Alder", "Bob Birch"])
    first = pages(Path("course/homework"))
    assert not sheets("course", ["Bob Birch"])
    assert not sheets("course", ["Ann Alder", "Bob Birch"], "--seed", "7")
    now = pages(Path("course/homework"))
    assert first.items() < now.items() and len(now) == 5
    assert now["eq1-set2/1-Bob-Birch.html"] == first["eq1/2-Bob-Birch.html"]


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ("handout course/week2 --topics eq3", "the key would lie in"),
        ("handout x --bank qti --count 1 --key course/a/b", "the key would lie in"),
        ("handout site/homework --topics eq3", "the key would lie in"),
        ("handout course-key", "holds answers"),
        ("export . --notebooks mine", "holds answers"),
        ("handout x --notebooks mine --include course-key", "holds answers"),
        ("handout . --notebooks mine", "holds the notebooks with their solutions"),
    ],
)
def test_answers_and_students_never_share_a_folder(words, said, capsys):
    assert not sheets("course", ["Ann Alder"])
    Folder(Path("site")).write({"index.html": b"a book"})
    saved(new_markdown_cell("# A"))
    before = set(Path().rglob("*"))
    assert main(words.split()) == 1 and said in capsys.readouterr().err
    assert set(Path().rglob("*")) == before
