from .view import Workbench

__all__ = ["Workbench"]
