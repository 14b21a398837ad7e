"""The page as a place to work: a table that is rerun, cells of one's own, and what goes stale."""

import csv
import io
import json

import pytest
from live.tabs import cell_at
from nbformat.v4 import new_code_cell, new_markdown_cell

from sppbo_core import study

pytestmark = pytest.mark.browser
TABLE = 'views.LiveTable("III", "lipa60a", repeats=15, iterations=1000)'
SUMS = ["n = 2", "def double():\n    return 2 * n", "m = double()", "print(m + 1)", "print(7 * 6)"]


def page(title, sources):
    cells = [new_code_cell(source, id=f"cell-{place}") for place, source in enumerate(sources)]
    return [new_markdown_cell(f"# {title}", id="title"), *cells]


@pytest.fixture(scope="module")
def site(book_of):
    table = page("Table", ["from sppbo_core import views", TABLE, "print(6 * 7)"])
    return book_of("working-book", table=table, sums=page("Sums", SUMS))


def test_a_table_is_paused_goes_on_after_a_reload_and_is_saved(tab_from):
    tab = tab_from("disk").open("table")
    view = tab.view(tab.cell("LiveTable"))
    done = f"{view} progress"
    tab.wait_for(view, "0 of 105 runs")
    assert "About" not in tab.read(view), "nothing has been timed yet"
    tab.click(f"{view} button", "Start")
    tab.wait("(bar) => document.querySelector(bar).value > 0", done)
    tab.click(f"{view} button", "Pause")
    tab.wait_for(view, "Paused")
    assert tab.run(tab.cell("6 * 7")).strip() == "42"
    before = tab.read(done, "e.value")
    assert 0 < before < 105

    tab.reload()
    tab.view(tab.cell("LiveTable"))
    tab.wait("(bar, n) => document.querySelector(bar).value >= n", done, before)
    tab.click(f"{view} button", "Go on")
    tab.wait_for(f"{view} button", "Pause")
    tab.reload()  # this time it goes on unasked
    tab.view(tab.cell("LiveTable"))
    for runs in range(before + 1, 106, 15):  # on a busy machine, all of them can take over a minute
        tab.wait("(bar, n) => document.querySelector(bar).value >= n", done, runs)
    tab.wait_for(view, "105 equal, and none differs")

    _, text = tab.download(f"{view} button", "Save CSV")
    saved = [(int(run["seed"]), float(run["cost"])) for run in csv.DictReader(io.StringIO(text))]
    native = study.table("III", "lipa60a", repeats=15, iterations=1000).run(progress=False)
    assert saved == [(run["seed"], run["cost"]) for run in native.study.rows()]


def test_a_phone_uses_one_core(reader_from):
    reader = reader_from("server", 390, has_touch=True)
    reader.context.add_init_script(  # Firefox's driver cannot pose as a phone
        """const ask = matchMedia;
        matchMedia = (query) => ask(query === "(hover: none)" ? "all" : query);"""
    )
    assert "on one core" in reader.open("table").view(reader.cell("LiveTable")).inner_text()


def stale(tab):
    return tab.js("() => [...document.querySelectorAll('[data-stale]')].map((e) => e.id.slice(8))")


def test_what_rests_on_a_cell_goes_stale_and_is_brought_up_to_date(tab_from):
    tab = tab_from("server").open("sums")
    first, last = cell_at("cell-0"), cell_at("cell-3")
    tab.reach(cell_at("cell-4"))
    assert tab.read(f"{last} .outputs").strip() == "5" and not stale(tab)
    tab.run(first, "n = 10")
    assert stale(tab) == ["cell-1", "cell-2", "cell-3"] and "Out of date" in tab.read(last)
    assert tab.run(last).strip() == "21" and not stale(tab)
    tab.append(last, " ")
    assert stale(tab) == ["cell-3"] and "not been run" in tab.read(last)
    assert "no pandas" in (said := tab.run(last, "import pandas\nprint(pandas.NA)"))
    assert "5" not in said and "21" not in said


def test_a_cell_of_ones_own_is_added_kept_and_removed(tab_from):
    tab = tab_from("disk").open("sums")
    tab.reach(cell_at("cell-4"))
    tab.click(f"{cell_at('cell-2')} .tools button", "+ Cell")
    own = cell_at(tab.read(".own-cell", "e.id.slice(8)"))
    tab.type("m = 99")
    tab.click(f"{own} .tools button", "Run")
    tab.wait_for(cell_at("cell-3"), "Out of date")

    tab.reload()
    tab.reach(cell_at("cell-4"))
    assert tab.code(own) == "m = 99" and tab.read(f"{cell_at('cell-3')} .outputs").strip() == "100"
    for button in "Remove", "Undo", "Remove":
        tab.click(f"{own} button", button)
    tab.reload()
    tab.reach(cell_at("cell-4"))
    assert not tab.count(".own-cell") and tab.read(f"{cell_at('cell-3')} .outputs").strip() == "5"


def test_code_for_a_cell_that_the_lesson_has_lost_comes_at_its_end(tab_from, tmp_path):
    entries = {"sppbo.edit.sums.gone": {"format": 1, "source": "print(m * 100)"}}
    file = tmp_path / "older.json"
    file.write_text(json.dumps({"sppbo": "progress", "format": 2, "entries": entries}))
    tab = tab_from("server").open("index")
    tab.choose_file(".progress input", file)
    tab.wait_for(".progress [role=status]", "Loaded")
    assert "earlier edition" in tab.open("sums").read(cell_at("gone"))
    assert tab.run(cell_at("gone")).strip() == "400"


def test_a_file_that_is_left_open_is_offered_with_all_that_was_written(tab_from):
    tab = tab_from("server").open("sums")
    first, second = cell_at("cell-0"), cell_at("cell-4")
    said = tab.run(first, 'n = 2\nnotes = open("notes.txt", "w")\nnotes.write("one");')
    assert "notes.txt is still open" in said
    assert tab.download(f"{first} button", "Download") == ["notes.txt", "one"]
    assert "still open" not in tab.run(second, 'notes.write(" two")\nnotes.close()')
    assert tab.download(f"{second} button", "Download") == ["notes.txt", "one two"]
