"""Libraries that few lessons use. A page loads them only when something imports one."""

import ast
import sys
from pathlib import Path
from typing import Any

from ...._paths import Wanted

LATER = frozenset(
    """
    charset_normalizer
    networkx openpyxl et_xmlfile numpy.fft numpy.polynomial numpy.testing numpy.linalg.lapack_lite
    _pydatetime _pydecimal _pyio _pyrepl argparse bdb cProfile configparser dbm doctest email ftplib
    http imaplib ipaddress mailbox mimetypes modulefinder multiprocessing optparse pdb pickletools
    plistlib poplib profile pstats pydoc smtplib socketserver tarfile tomllib trace tracemalloc
    unittest uuid webbrowser wsgiref xml xmlrpc zoneinfo
    """.split()  # noqa: SIM905
)
FOLDER = "/lib/python3.14/site-packages"  # where they go, Python's own too


class LibrariesWanted(Wanted):
    pass


class Finder:
    """Python asks this finder last, so it hears only of modules that are not there yet."""

    @staticmethod
    def find_spec(name: str, *_: Any) -> None:
        if name in LATER:
            _want()


def want_those_of(statements: list[ast.stmt]) -> None:
    """Ask for the libraries of a cell before it runs, so that no part of it runs twice."""
    for node in (node for statement in statements for node in ast.walk(statement)):
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        names += [node.module or ""] if isinstance(node, ast.ImportFrom) else []
        if any(is_later(name) for name in names):
            _want()


def is_later(module: str) -> bool:
    parts = module.split(".")
    return any(".".join(parts[:end]) in LATER for end in range(1, len(parts) + 1))


def _want() -> None:
    if sys.platform == "emscripten" and not Path(FOLDER, "networkx").exists():
        sys.path_importer_cache.clear()  # Python will have to look into its folders again
        raise LibrariesWanted
