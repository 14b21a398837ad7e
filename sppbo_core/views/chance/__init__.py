from .view import Chance, p_values

__all__ = ["Chance", "p_values"]
