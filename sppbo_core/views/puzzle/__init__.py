from .view import Puzzle

__all__ = ["Puzzle"]
