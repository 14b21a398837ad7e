from .view import Suspects

__all__ = ["Suspects"]
