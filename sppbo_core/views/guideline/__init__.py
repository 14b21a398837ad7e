from .view import Guideline

__all__ = ["Guideline"]
