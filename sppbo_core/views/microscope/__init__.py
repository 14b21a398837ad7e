from .view import Microscope

__all__ = ["Microscope"]
