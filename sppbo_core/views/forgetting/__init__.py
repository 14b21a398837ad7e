from .view import Forgetting, unlikeness, winners_on

__all__ = ["Forgetting", "unlikeness", "winners_on"]
