from .view import Particle

__all__ = ["Particle"]
