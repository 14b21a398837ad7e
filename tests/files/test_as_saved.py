"""Files as people save them, damaged files, and files that claim too much."""

import contextlib
import gzip
import io
import tracemalloc
import zipfile

import numpy as np
import pytest
from files.samples import CORNERS, POINTS_TSP, TEXTS, explicit, read, tsplib, workbook
from hypothesis import example, given, settings
from hypothesis import strategies as st

import sppbo_core as sp
from sppbo_core.files import FileError, load_solution
from sppbo_core.files.source import opened, plain
from sppbo_core.problems import MAX_N

pytestmark = pytest.mark.slow

SAVINGS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1252"),
    "windows": lambda text: text.replace("\n", "\r\n") + "\x1a",
    "old mac": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "spaces": lambda text: text.replace(" ", "   ").replace(",", " , ").replace("\n", " \n  "),
    "blank rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "lower case": str.lower,
    "upper case": str.upper,
    "no last newline": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
    "gzip of utf-16": lambda text: gzip.compress(text.encode("utf-16")),
}


def facts(problem):
    flows = getattr(problem, "flows", np.empty(0))
    return problem.distances.tolist(), flows.tolist(), str(problem.labels).lower()


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", TEXTS)
def test_any_way_of_saving_gives_the_same(name, saving):
    clean, saved = facts(read(name, TEXTS[name])), SAVINGS[saving](TEXTS[name])
    for called in name, name.upper() + ".GZ", "download.txt":
        assert facts(read(called, saved)) == clean


FILES = {name: text.encode() for name, text in TEXTS.items()}
FILES |= {"p.tsp.gz": gzip.compress(POINTS_TSP.encode(), mtime=0), "p.xlsx": workbook(CORNERS)}
FILES |= {"legs.csv": b"from,to,km\nA,B,3\nA,C,5\nB,C,4\n", "half.txt": b"4\n3\n5 4\n4 5 3\n"}
FILES |= {"wide.csv": TEXTS["points.csv"].encode("utf-16")}
SCRAPS = st.binary(max_size=3) | st.sampled_from(
    [*(bytes([c]) for c in b'\n\r\t ,;"-.#:019'), b"nan", b"1e999", b"9" * 30, b"EOF", b"\xc2\xb2"]
)
WOUNDS = st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 12), SCRAPS), max_size=4)


def wounded(data, wounds):
    for at, length, scrap in wounds:
        at %= len(data) + 1
        data = data[:at] + scrap + data[at + length :]
    return data


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", FILES)
@settings(max_examples=120)
@given(wounds=WOUNDS, kept=st.none() | st.integers(0, 200))
def test_a_damaged_file_gives_a_problem_or_a_message(name, wounds, kept):
    try:
        problem = read(name, wounded(FILES[name], wounds)[:kept])
    except FileError as error:
        assert str(error).startswith(name) and len(str(error)) < 600
    else:
        assert 0 <= problem.cost(np.arange(problem.n)) < np.inf


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("points.tsp", b"TYPE: TOUR\nDIMENSION: 4\nTOUR_SECTION\n1 3\n2 4\n-1\nEOF"),
        ("plant.dat", b"3 540\n1 2 3\n"),
    ],
    ids=["tour", "sln"],
)
@given(wounds=WOUNDS)
@example(wounds=[])
def test_a_damaged_solution_gives_a_permutation_or_a_message(name, data, wounds):
    problem = read(name, TEXTS[name])
    with contextlib.suppress(FileError) if wounds else contextlib.nullcontext():
        solution = load_solution("best", problem, data=wounded(data, wounds))
        assert sorted(solution) == list(range(problem.n))


def test_a_gzip_cut_anywhere_is_refused():
    data = FILES["p.tsp.gz"]
    for end in range(2, len(data)):
        with pytest.raises(FileError, match="damaged or cut short"):
            read("p.tsp.gz", data[:end])


def swollen_workbook():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (20 << 20))
    return file.getvalue()


TOO_LARGE = {
    "header.tsp": lambda: tsplib("EUC_2D", CORNERS, n=MAX_N + 1),
    "matrix.tsp": lambda: explicit("FULL_MATRIX", 10**12, "1 2 3"),
    "header.dat": lambda: "1000000\n1 2 3",
    "rows.csv": lambda: "1,2\n" * (MAX_N + 1),
    "columns.csv": lambda: "1," * 2 * MAX_N,
    "one line.gz": lambda: gzip.compress(b"1 " * (5 << 20)) * 1000,  # 10 GB
    "blank lines.gz": lambda: gzip.compress(b"\n" * (10 << 20)) * 1000,
    "short lines.gz": lambda: gzip.compress(b"2\n" + b"#\n" * (5 << 20)) * 1000,
    "swollen.xlsx": swollen_workbook,
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_too_much_is_refused_before_it_is_allocated(name):
    data = TOO_LARGE[name]()
    tracemalloc.start()
    try:
        with pytest.raises(FileError, match=r"limit|too many blank"):
            read(name, data)
        assert tracemalloc.get_traced_memory()[1] < 50e6  # a matrix at the limit takes 1,800e6
    finally:
        tracemalloc.stop()


def test_arrays_past_the_limit_are_refused_too():
    with pytest.raises(ValueError, match=f"{MAX_N:,}"):
        sp.TSP.from_coordinates(np.zeros((MAX_N + 1, 2)))
    with pytest.raises(ValueError, match=f"{MAX_N:,}"):
        sp.TSP(np.broadcast_to(1.0, (10**6, 10**6)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("name", ["A\u200b", "48°N", "Köln", "李"])
def test_a_short_file_with_unusual_signs_is_read_as_it_was_written(name, encoding):
    text = f"name,x,y\n{name},−33.9,2\nB,3,4\nC,5,1"
    with opened("a.csv", text.encode(encoding)) as source:
        assert "\n".join(line for _, line in source.lines()) == plain(text)
