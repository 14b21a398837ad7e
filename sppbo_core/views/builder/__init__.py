from .view import Builder

__all__ = ["Builder"]
