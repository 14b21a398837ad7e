"""Readers and writers. docs/formats.md describes the formats."""

from .instances import BUNDLED, load
from .source import FileError

__all__ = ["BUNDLED", "FileError", "load"]
