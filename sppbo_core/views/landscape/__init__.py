from .view import Landscape, local_optima

__all__ = ["Landscape", "local_optima"]
