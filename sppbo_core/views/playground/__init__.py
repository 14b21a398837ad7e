"""The playground: a running search that the reader steers."""

from .view import Playground

__all__ = ["Playground"]
