"""Lists of students as people keep them: each is read rightly, or the doubt is spoken."""

import codecs
import gzip
import io

import openpyxl
import pytest
from files.samples import workbook

from sppbo_core.course.handout.class_lists.students import load_students

pytestmark = pytest.mark.filterwarnings("error")

BOTH, TURNED = ["Ada Quill", "Bo Reed"], ["Quill, Ada", "Reed, Bo"]
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Sheet 1 (101),Current Score
,,,,,Manual Posting,
    {points},,,,,10.00,(read only)
"Quill, Ada",11,s1,ada,Sec A,,
"Reed, Bo",12,s2,bo,Sec A,,
"Student, Test",99,,abc123,Sec A,,
"""
BLACKBOARD = """"Last Name"\t"First Name"\t"Username"\t"Student ID"\t"Last Access"
"Quill"\t"Ada"\t"aquill"\t"1"\t"2024-01-08 09:00"
"Reed"\t"Bo"\t"breed"\t"2"\t""
"Vale_PreviewUser"\t"Di"\t"dvale_previewuser"\t""\t""
"""


@pytest.fixture
def names(tmp_path):
    def read(content, **options):
        data = content.encode() if isinstance(content, str) else content
        path = tmp_path / "class"
        path.write_bytes(data)
        return load_students(path, **options)[0]

    return read


LISTS = {
    "one a line": ("Ada Quill\r\n\r\n\r\n Bo  Reed \r\n", BOTH),
    "surname first": ("Lee,Ann\nWu, Bo, Jr.\nCher", ["Lee, Ann", "Wu, Bo, Jr.", "Cher"]),
    "somebody called like a heading": ("Ad,Vos\nBo,Reed", ["Ad, Vos", "Bo, Reed"]),
    "a byte order mark": (codecs.BOM_UTF8 + "Name\nZoë\n".encode(), ["Zoë"]),
    "UTF-16": ("id\tname\n1\tZoë Li\n".encode("utf-16"), ["Zoë Li"]),
    "packed": (gzip.compress(b"Name\nAda Quill\nBo Reed"), BOTH),
    "commas without quotes": ("Name\nQuill, Ada\nReed, Bo\n李, 雷", [*TURNED, "李, 雷"]),
    "one such comma": (
        "Name\nAda Quill\nReed, Bo\nCy Stone",
        ["Ada Quill", "Reed, Bo", "Cy Stone"],
    ),
    "cut at the comma by Excel": (workbook([["Name"], ["Quill", " Ada"], ["Reed", " Bo"]]), TURNED),
    "a mark without a heading": ("Name\nAda Quill,12\nBo Reed,9\n", BOTH),
    "decimal commas": ("Name;Punkte\nQuill, Ada;12,5\nReed, Bo;9,5\n;;\n", TURNED),
    "decimal commas without quotes": ("Name,Punkte\nAda Quill,12,5\nBo Reed,9\n", BOTH),
    "semicolons in cells": ("Name,Groups\nAda Quill,A;B;C\nBo Reed,A;B\n", BOTH),
    "a declared separator": ("sep=;\nName;Nr\nQuill, Ada;1\nReed, Bo;2\n", TURNED),
    "Markdown": ("| No | Name |\n|---|---|\n| 1 | Ada Quill |\n| 2 | Bo Reed |\n", BOTH),
    "a title": ('Class 3\nStudent,Email\n"Quill, Ada",a@example.org\n', TURNED[:1]),
    "pairs above the header": (
        "Course,Heuristics\nName,Group B\n\nGiven name,Surname\nAda,Quill\nBo,Reed\n",
        BOTH,
    ),
    "pairs above a header with one name": (
        "Kurs;Heuristiken\nName;Gruppe B\nRaum;H 3\n\nNr;Name\n1;Ada Quill\n2;Bo Reed\n",
        BOTH,
    ),
    "a title like a heading": ("Students;;\nNo;Name;Group\n1;Ada Quill;A\n2;Bo Reed;B\n", BOTH),
    "the same above one column": ("Students\nName\nAda Quill\nBo Reed\n", BOTH),
    "the lecturer's name": ("Name:;Di Vale\n\nNo;Name;Group\n1;Ada Quill;A\n2;Bo Reed;B\n", BOTH),
    "many titles": ("Term;2\n" * 7 + "\nNo;Name\n1;Ada Quill\n2;Bo Reed\n", BOTH),
    "Student heads numbers": ("Student;Name\n1001;Ada Quill\n1002;Bo Reed\n", BOTH),
    "Student heads logins": ("Student;Name\naquill;Ada Quill\nbreed;Bo Reed\n", BOTH),
    "numbers beside two parts": ("Student,Name,Vorname\n1,Quill,Ada\n2,Reed,Bo\n", BOTH),
    "who takes part": ("Participant,Nom,Prénom\nyes,Quill,Ada\nno,Reed,Bo\n", BOTH),
    "a full name and a part": ("Name,First name\nAda Quill,Ada\nBo Reed,Bo\n", BOTH),
    "both parts in one heading": ("Name, Vorname;Nr\nQuill, Ada;1\nReed, Bo;2\n", TURNED),
    "Moodle's participants": ("First name / Surname,Role\nAda Quill,x\nBo Reed,x\n", BOTH),
    "Moodle's marks": (
        "Identifier,Full name\nParticipant 1,Ada Quill\nParticipant 2,Bo Reed",
        BOTH,
    ),
    "Canvas": (CANVAS.format(points="Points Possible"), TURNED),
    "Canvas in German": (CANVAS.format(points="Mögliche Punkte"), TURNED),
    "Blackboard": (BLACKBOARD.encode("utf-16"), BOTH),
    "a Dutch prefix": ("Achternaam;Tussenvoegsel;Voornaam\nDam;van;Bo\n", ["Bo van Dam"]),
    "two surnames": ("Apellido 1;Apellido 2;Nombre\nPaz;Gil;Ana\n", ["Ana Paz Gil"]),
    "two groups": ("Name,Nr\nAda Quill,1\n\nGroup B\nName,Nr\nBo Reed,2\n", BOTH),
    "a total": ("Name,Mark\nAda Quill,1\nMax,3\nAverage,2\n", ["Ada Quill", "Max"]),
    "a workbook": (
        workbook([["No.", "Surname", "First name"], [1, "Lee", "Ann"], [], [2, "Wu", None]]),
        ["Ann Lee", "Wu"],
    ),
}


@pytest.mark.parametrize("kind", LISTS)
def test_a_list_is_read_without_a_doubt(names, kind):
    content, expected = LISTS[kind]
    assert names(content) == expected


PARTS = """first_name,last_name; FirstName,LastName; Given name(s),Family name*;
Prénom,Nom de famille; PRENOM,NOM; Vorname,Familienname; Nombre,Apellido(s); Nome,Cognome;
Nome,Sobrenome; Imię,Nazwisko; Jméno,Příjmení; Förnamn,Efternamn; Etunimi,Sukunimi; Adı,Soyadı;
Имя,Фамилия; Όνομα,Επώνυμο; 名,姓; Student first name,Student last name"""


@pytest.mark.parametrize("headings", [pair.strip() for pair in PARTS.split(";")])
def test_the_parts_of_a_name_in_many_languages(names, headings):
    first, last = headings.split(",")
    assert names(f"{last},Mail,{first}\nQuill,a@example.org,Ada\nReed,b@example.org,Bo") == BOTH


@pytest.mark.parametrize(
    ("content", "doubt", "options", "expected"),
    [
        (
            "Name\nŁucja\n".encode("cp1250"),
            "'£ucja' looks wrong",
            {"encoding": "cp1250"},
            ["Łucja"],
        ),
        (
            "Kin,First\nQuill,Ada\nReed,Bo",
            "'Kin' may hold names",
            {"columns": ["first", "1"]},
            BOTH,
        ),
        ("Student,Who\n1,Ada Quill\n2,Bo Reed", "--columns Who", {"columns": ["Who"]}, BOTH),
        ("Ada Quill;A\nBo Reed;B", "one column alone", {"columns": ["1"], "header": False}, BOTH),
        ("Seminar\n\nAda Quill\nBo Reed", "'Seminar' may be no name", {"header": True}, BOTH),
        ("Our seminar\nAda Quill\nBo Reed", "'Our seminar' may be no name", {"header": True}, BOTH),
        ("Name\nAda Quill,Art\nBo Reed,Law", "column 2 has no heading", {"columns": ["1"]}, BOTH),
        ("Class 3\nAda Quill\nBo Reed", "'Class 3' may be no name", {"header": True}, BOTH),
        (
            workbook([["Name"], ["Di Vale"]], [["Name"], *zip(BOTH)]),
            "several sheets have names",
            {"sheet": "2"},
            BOTH,
        ),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_guess_gets_a_warning_and_an_option_settles_it(names, content, doubt, options, expected):
    with pytest.warns(UserWarning) as heard:
        assert names(content) != expected
    assert doubt in " ".join(str(warning.message) for warning in heard)
    assert names(content, **options) == expected


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("Name\nAda Quill\nAda Quill", "listed 2 times"),
        ("Surname,Nr\nQuill,1\nReed,2", "'Surname' alone, which is only a part"),
        ("Name,Nr\nAda Quill,1\nBo Reed,2\n\nPrinted: Monday", "line 5: 'Printed: Monday' may"),
        ('Name,Note\nAda Quill,"late\nBo Reed,\nCy Stone,"ill', "line 2: a quote runs on"),
    ],
)
def test_what_looks_amiss_gets_a_warning(names, content, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert names(content)[0].endswith("Quill")


def test_columns_by_number_below_a_header_in_unknown_words(names):
    with pytest.warns(UserWarning, match="line 1: this is taken for a header"):
        assert names("Rhif,Enw\n1,Ada Quill\n2,Bo Reed", columns=["2"]) == BOTH
    assert names("1,Ada Quill\n2,Bo Reed", columns=["2"]) == BOTH


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("17,Ann Lee\n18,Bo Wu\n", {}, "cannot tell which column.*--columns 2"),
        ("name\n", {}, "1 to 2,000 students"),
        ("Ada Quill\n" * 5000, {}, "1 to 2,000 students"),
        ('Ada Quill\n"Bo Reed\nCy Stone\nDi Vale\n', {}, "line 2: .*quote is not closed"),
        ('Ada Quill\n"Bo Reed\nCy Stone\n"Di Vale\n', {}, "line 2: a quote runs on"),
        ("Name,Mail\nQuill, Ada,a@example.org", {}, "line 2: 3 cells, but 2 in the header"),
        ("<html><table><td>Ada Quill", {}, "HTML, which is not read. Save the names"),
        (b"\xd0\xcf\x11\xe0", {}, "an old or a locked workbook"),
        ("Name,Nr\nAda Quill,1", {"columns": ["Name", "Who"]}, "there is no column 'Who'"),
        ("Name,Nr\nAda Quill,1", {"columns": ["3"]}, "the columns are 1 to 2"),
        ("Name,Nr\nAda Quill,1", {"columns": ["1", "name"]}, "each only once"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_list_that_cannot_be_read_is_refused(names, content, options, words):
    with pytest.raises(ValueError, match=words):
        names(content, **options)


@pytest.mark.parametrize("heading", [[], [["Name"]]])
@pytest.mark.parametrize("notes_first", [True, False])
@pytest.mark.parametrize("saved_on", [0, 1])
def test_the_sheet_with_the_names_is_found(names, heading, notes_first, saved_on):
    sheets = [[*heading, *zip(BOTH)], [["Bring chalk"], ["book room"]]]
    book = openpyxl.load_workbook(io.BytesIO(workbook(*sheets[:: -1 if notes_first else 1])))
    book.active = saved_on
    file = io.BytesIO()
    book.save(file)
    assert names(file.getvalue()) == BOTH


def test_of_two_classes_the_open_sheet_is_read(names):
    book = openpyxl.load_workbook(io.BytesIO(workbook([["Name"], ["Di Vale"]], [*zip(BOTH)])))
    book.active = 1
    file = io.BytesIO()
    book.save(file)
    with pytest.warns(UserWarning, match="reading the open one"):
        assert names(file.getvalue()) == BOTH


IDS = {
    "Canvas": (CANVAS.format(points="Points Possible"), ["s1", "s2"]),
    "Blackboard": (BLACKBOARD, ["1", "2"]),
    "Moodle, where a number may be unset": (
        "First name,Last name,ID number,Email address\nAda,Quill,7,a@x.org\nBo,Reed,,b@x.org",
        ["7", "b@x.org"],
    ),
    "German": ("Nr.;Name;Matr.-Nr.\n1;Ada Quill;0451\n2;Bo Reed;0452", ["0451", "0452"]),
    "addresses under any heading": (
        "Name,Post\nAda Quill,a@x.org\nBo Reed,b@x.org",
        ["a@x.org", "b@x.org"],
    ),
    "long numbers under any heading": (
        "Name,Kód\nAda Quill,s123456\nBo Reed,s123457",
        ["s123456", "s123457"],
    ),
    "a running number": ("No,Name,Points\n1,Ada Quill,12\n2,Bo Reed,31", ["", ""]),
    "a telephone": ("Name,Phone\nAda Quill,5550101\nBo Reed,5550102", ["", ""]),
    "the tutor's address": ("Name,Contact\nAda Quill,t@x.org\nBo Reed,t@x.org", ["", ""]),
}


@pytest.mark.parametrize("case", IDS)
def test_the_ids_are_found(names, case):
    content, expected = IDS[case]
    assert [student.id for student in names(content)] == expected


def test_ids_can_be_chosen_and_must_tell_students_apart(names):
    listed = "Name,Seat,ID\nAda Quill,4,7\nBo Reed,5,7"
    assert [student.id for student in names(listed, id="seat")] == ["4", "5"]
    with pytest.warns(UserWarning, match="two students share their 'ID'"):
        assert [student.id for student in names(listed)] == ["", ""]
    for wanted, said in ("3", "two students have the ID '7'"), ("Room", "no column 'Room'"):
        with pytest.raises(ValueError, match=said):
            names(listed, id=wanted)
