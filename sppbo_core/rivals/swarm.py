"""Particle swarm optimisation. Each particle remembers its best place, and keeps its speed.

J. Kennedy and R. Eberhart, "Particle Swarm Optimization", IEEE International Conference on Neural
Networks, 1995. The usual values are from M. Clerc and J. Kennedy, "The Particle Swarm: Explosion,
Stability, and Convergence in a Multidimensional Complex Space", IEEE Transactions on Evolutionary
Computation 6(1), 2002.
"""

from dataclasses import dataclass

import numpy as np

from ..problems import Problem
from .relative import Relative


@dataclass(kw_only=True, unsafe_hash=True)
class ParticleSwarm(Relative):
    name: str = "particle swarm"
    particles: int = 30
    inertia: float = 0.7298
    own_pull: float = 1.4962
    swarm_pull: float = 1.4962

    known_for = "real numbers, as in a Continuous"
    shares = ("inertia",)

    def serves(self, problem: Problem) -> bool:
        return problem.is_continuous

    def start(self, problem: Problem, rng: np.random.Generator) -> None:
        self.rng, (self.low, self.high) = rng, problem.bounds.T
        self.places = rng.uniform(self.low, self.high, (self.particles, problem.n))
        self.velocities = np.zeros_like(self.places)
        self.bests, self.least = self.places.copy(), np.full(self.particles, np.inf)

    def ask(self) -> np.ndarray:
        return self.places

    def tell(self, solutions: np.ndarray, costs: np.ndarray) -> None:
        is_record = costs < self.least
        self.bests[is_record], self.least[is_record] = solutions[is_record], costs[is_record]
        best_of_all = self.bests[self.least.argmin()]

        own_luck, swarm_luck = self.rng.random((2, *self.places.shape))
        self.velocities = (
            self.inertia * self.velocities
            + self.own_pull * own_luck * (self.bests - self.places)
            + self.swarm_pull * swarm_luck * (best_of_all - self.places)
        )
        aim = self.places + self.velocities
        self.places = aim.clip(self.low, self.high)
        hits_a_wall = self.places != aim
        self.velocities[hits_a_wall] *= -0.5  # it bounces off, or it would stick there
