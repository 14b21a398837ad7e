"""What the outputs of every notebook rest on, beside its own code and files."""

import hashlib
import re
import sys
from collections.abc import Iterable
from pathlib import Path

from ..._paths import DATA, NOTEBOOKS
from .watch import fingerprint


def of_the_package() -> str:
    """Its code and data, the equations that it quotes from the lessons, and all else installed."""
    package = Path(__file__).parents[2]
    files = [
        *package.rglob("*.py"),
        *package.rglob("*.j2"),
        *package.glob("views/**/*.js"),
        *package.glob("patches/*.js"),
        *package.glob("views/**/*.css"),
        *DATA.rglob("*"),
    ]
    lessons = b"".join(path.read_bytes() for path in sorted(NOTEBOOKS.glob("0*.ipynb")))
    equations = [tex for tex in re.findall(rb"(?s)\$\$.*?\$\$", lessons) if b"tag{" in tex]
    installed = [found.name for entry in sys.path for found in Path(entry).glob("*.dist-info")]
    return digest(of_files(files), equations, sorted(installed), sys.version)


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def of_files(paths: Iterable[Path]) -> dict[str, str]:
    return {str(path): fingerprint(path) for path in sorted(paths)}
