from .view import Untangle

__all__ = ["Untangle"]
