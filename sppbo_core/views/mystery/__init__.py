from .view import Mystery

__all__ = ["Mystery"]
