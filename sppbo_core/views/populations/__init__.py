from .view import Populations

__all__ = ["Populations"]
