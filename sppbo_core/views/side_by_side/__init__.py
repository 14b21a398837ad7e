from .view import SideBySide

__all__ = ["SideBySide"]
