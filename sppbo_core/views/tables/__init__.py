from .view import Tables

__all__ = ["Tables"]
