from .view import STEPS, WeightMap

__all__ = ["STEPS", "WeightMap"]
