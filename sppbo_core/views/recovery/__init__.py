from .view import TRIALS, Recovery, trial

__all__ = ["TRIALS", "Recovery", "trial"]
