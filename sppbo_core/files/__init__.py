"""Readers and writers. docs/formats.md describes the formats."""

from .instances import BUNDLED, SUFFIXES, load
from .solutions import load_solution, save_solution
from .source import FileError

__all__ = ["BUNDLED", "SUFFIXES", "FileError", "load", "load_solution", "save_solution"]
