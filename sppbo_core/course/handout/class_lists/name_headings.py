"""Which part of a person's name a column holds, judged by its heading."""

import re
import unicodedata

# In lower case and without accents. Beside a given name, a "whole" one is the family name, as
# Name is beside Vorname; and the other way round, as Nombre is beside Apellidos.
_HEADINGS = {
    "whole": "(full|students?|display|participant|candidate|learner|legal|sortable) ?names?|names?|"
    "name of (the )?student|students?|vollstandiger name|noms?( complet)?|nombres?( completo)?|"
    "nome( completo)?|nominativo|(volledige )?naam|navn|namn|ad[iı]? soyad[iı]?|ime i prezime|"
    "meno a priezvisko|фио|ф и о|піб|ονοματεπωνυμο|ho va ten|nama lengkap|姓名|氏名|名前|이름|성명",
    "person": "participants?|candidates?|learners?|pupils?|student(in|en)|studierender?|"
    "teilnehmer(in| in| innen)?|schuler(in| in| innen)|etudiante?s?|eleves?|alumn[oa]s?|"
    "estudiantes?|studente|alun[oa]s?|estudantes?|студент",
    "first": "(first|given|fore|christian) ?names?|first|vornamen?|rufname|prenoms?|"
    "nombre de pila|(primeiro nome|nome proprio)|voorna(am|men)|roepnaam|fornamn|fornavn|etunimi|"
    "imie|imiona|(krestni )?jmeno|keresztnev|prenume|vardas|имя|ім я|ονομα|名|名字",
    "prefix": "tussenvoegsels?|voorvoegsels?",
    "last": "(last|family|sur) ?names?|last|(nach|familien|zu)name|nom (de famille|d usage)|"
    "apellidos?( 1| paterno)?|primer apellido|cognome|cognoms|sobrenome|apelido|achternaam|"
    "efternamn|e[ft]ternavn|sukunimi|nazwisko|prijmeni|priezvisko|vezeteknev|nume|prezime|"
    "priimek|pavarde|soyad[iı]?|фамилия|прізвище|επωνυμο|姓|姓氏",
    "second last": "apellido (2|materno)|segundo apellido",
}
# People are called so too. These are headings only beside that of a family name.
_ALSO_NAMES = "ad[iı]?|ime|meno"
_JOINTS = r"\s*[,/&+]\s*|\s(?:and|und|et|y|e|en|i|a|och|og|и)\s|\s"


def name_parts(headings: list[str]) -> dict[str, list[int]]:
    """For each part of a name that these headings speak of, its columns."""
    found: dict[str, list[int]] = {}
    texts = [bare(heading) for heading in headings]
    for j, text in enumerate(texts):
        if part := _part(text) or ("whole" if _names_both(text) else None):
            found.setdefault(part, []).append(j)
    doubtful = [j for j, text in enumerate(texts) if re.fullmatch(_ALSO_NAMES, text)]
    if doubtful and "last" in found:
        found.setdefault("first", doubtful)
    if "person" in found and not found.keys() & {"first", "last"}:  # it may head a yes or a no
        found["whole"] = found.get("whole", []) + found["person"]
    found.pop("person", None)
    return found if found.keys() & {"whole", "first", "last"} else {}


def bare(heading: str) -> str:
    """Without accents, and without what stands in brackets, as in Apellido(s)."""
    letters = unicodedata.normalize("NFKD", heading[:80].lower())
    text = "".join(c for c in letters if not unicodedata.combining(c))
    text = re.sub(r"\(.*?\)|['’](?=s\b)", "", unicodedata.normalize("NFC", text))
    return " ".join(re.sub(r"[^\w,/&+]|_", " ", text).split())


def _part(text: str) -> str | None:
    text = re.sub(r"^students? (?=(first|given|last|family|sur) ?name)|/-?in(nen)?$", "", text)
    return next((part for part, words in _HEADINGS.items() if re.fullmatch(words, text)), None)


def _names_both(text: str) -> bool:
    """Whether one heading names both parts, as "First name / Surname" does."""
    for joint in re.finditer(_JOINTS, text):
        parts = {_part(text[: joint.start()]), _part(text[joint.end() :])}
        if len(parts) == 2 and None not in parts:
            return True
    return False
