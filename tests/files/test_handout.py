"""`sppbo handout`."""

import json

import nbformat
from bs4 import BeautifulSoup

from sppbo_core._paths import NOTEBOOKS
from sppbo_core.cli import main
from sppbo_core.course.book.folder import Folder
from sppbo_core.course.practice_problems import make


def handout(*words):
    return main(["handout", *map(str, words)])


def everything(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_lessons_lose_their_solutions_and_nothing_else(tmp_path):
    assert not handout(tmp_path / "out")
    assert [path.name for path in tmp_path.iterdir()] == ["out"]
    assert not (tmp_path / "out/L_lecture.ipynb").exists()
    removed = 0
    for original in NOTEBOOKS.glob("[!L]*.ipynb"):
        theirs, ours = (nbformat.read(p, 4) for p in (tmp_path / "out" / original.name, original))
        nbformat.validate(theirs)
        for new, old in zip(theirs.cells, ours.cells, strict=True):
            before, found, after = old.source.partition("<details><summary>Solution")
            assert new.source == (
                before.rstrip() + after.partition("</details>")[2] if found else before
            )
            assert "Solution</summary>" not in new.source
            removed += bool(found)
    assert removed > 45


def test_each_student_gets_a_sheet_of_their_own_and_the_key_lies_apart(tmp_path):
    names = ["Zoë <b>& Co", "../../up", "CON", "Ann Lee", "Ann Lee", "李 雷", "x" * 300]
    (listed := tmp_path / "class.txt").write_text("\n".join(names), encoding="utf-8")
    assert not handout(tmp_path / "out", "--students", listed, "--seed", 4)
    sheets = sorted((tmp_path / "out/homework").glob("*.html"))
    assert [sheet.stem for sheet in sheets][:6] == [
        *("1-Zoë-b-Co", "2-up", "3-CON", "4-Ann-Lee", "5-Ann-Lee-2", "6-李-雷")
    ]
    pages = [BeautifulSoup(sheet.read_bytes(), "html.parser") for sheet in sheets]
    key = BeautifulSoup((tmp_path / "out-key/key.html").read_bytes(), "html.parser")
    assert pages[0].h1.text == "Homework: Zoë <b>& Co" and not pages[0].h1.b
    assert len({page.section.text for page in pages}) == len(names)
    for page, answers in zip(pages, key.select("article"), strict=True):
        assert len(page.select("section")) == 9 and "so p =" not in page.text
        for asked, worked in zip(page.select("section"), answers.select("section"), strict=True):
            assert worked.text.startswith(asked.text)
    assert make("eq3", "4 CON").conclusion in key.select("article")[2].text


def test_nothing_of_the_users_is_overwritten_or_removed(tmp_path, capsys):
    Folder(out := tmp_path / "out").write({"index.html": b"a book"})
    assert not handout(out, "--seed", 1) and not handout(out, "--seed", 2)
    assert (out / "index.html").exists()
    assert json.loads((out / ".sppbo-handout.json").read_bytes())["version"] == 1
    (tmp_path / "out-key/key.html").write_text("marked")
    before = everything(tmp_path)
    for words, said in [
        (["--seed", 3], "would overwrite key.html"),
        (["--seed", 3, "--key", out / "key"], "which the students get"),
        (["--key", tmp_path / "k"], "give --seed"),
        (["--students", tmp_path / "none.txt"], "none.txt"),
    ]:
        assert handout(out, *words) == 1 and said in capsys.readouterr().err
    assert everything(tmp_path) == before


def test_a_doubt_about_the_list_is_told_and_a_flag_settles_it(tmp_path, capsys):
    (listed := tmp_path / "class.csv").write_bytes("Nr;Osoba\n1;Łucja Wróbel\n".encode("cp1250"))
    words = tmp_path / "out", "--students", listed, "--columns", "Osoba"
    assert not handout(*words)
    assert "warning: " in (said := capsys.readouterr().err) and "--encoding cp1250" in said
    assert not handout(*words, "--encoding", "cp1250") and "warning" not in capsys.readouterr().err
    assert [path.stem for path in tmp_path.glob("out/homework/*.html")] == ["1-Łucja-Wróbel"]
    assert handout(*words, "--sheet", 2) == 1 and "no workbook" in capsys.readouterr().err
    assert handout(tmp_path / "out", "--no-header") == 1
    assert "give --students too" in capsys.readouterr().err
