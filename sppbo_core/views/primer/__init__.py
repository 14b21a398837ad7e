from .view import Primer

__all__ = ["Primer"]
