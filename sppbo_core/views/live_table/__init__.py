from .view import LiveTable

__all__ = ["LiveTable"]
