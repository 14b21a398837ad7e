from .view import Ancestry

__all__ = ["Ancestry"]
