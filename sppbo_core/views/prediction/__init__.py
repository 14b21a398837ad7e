from .view import PredictionView

__all__ = ["PredictionView"]
