from .view import Race

__all__ = ["Race"]
