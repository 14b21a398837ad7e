from .view import Diagram

__all__ = ["Diagram"]
