"""A genetic algorithm. Its memory is a population, in which children replace worse solutions.

The parts are those of A. E. Eiben and J. E. Smith, "Introduction to Evolutionary Computing", 2nd
edition, 2015, chapters 4 and 5: tournaments, a crossover that suits the problem, and (μ + λ)
survival. For real numbers they are from K. Deb, "Multi-Objective Optimization Using Evolutionary
Algorithms", 2001, chapter 4. It uses no heuristic.
"""

from dataclasses import dataclass

import numpy as np

from ..problems import Permutation, Problem
from .relative import Relative, made_feasible


@dataclass(kw_only=True, unsafe_hash=True)
class GeneticAlgorithm(Relative):
    name: str = "genetic algorithm"
    size: int = 50
    tournament: int = 2
    crossover: float = 0.9
    mutation: float = 1.0

    shares = ("crossover",)

    def start(self, problem: Problem, rng: np.random.Generator) -> None:
        self.problem, self.rng = problem, rng
        self.population: list[tuple[float, np.ndarray]] = []  # with their costs, the best first

    def ask(self) -> list[np.ndarray]:
        problem, rng = self.problem, self.rng
        new = [
            self.child() if self.population else problem.draw_blindly(rng) for _ in range(self.size)
        ]
        return [made_feasible(problem, solution, rng) for solution in new]

    def tell(self, solutions: np.ndarray, costs: np.ndarray) -> None:
        """The best of parents and children survive. Twins count once."""
        everyone = [*zip(costs, solutions, strict=True), *self.population]
        distinct = {tuple(solution.tolist()): (cost, solution) for cost, solution in everyone}
        self.population = sorted(distinct.values(), key=lambda pair: pair[0])[: self.size]

    def child(self) -> np.ndarray:
        child = self.parent()
        if self.rng.random() < self.crossover:
            child = self.cross(child, self.parent())
        for _ in range(self.rng.poisson(self.mutation)):
            child = self.mutated(child)
        return child.clip(*self.problem.bounds.T) if self.problem.is_continuous else child

    def mutated(self, child: np.ndarray) -> np.ndarray:
        problem, rng = self.problem, self.rng
        if not problem.is_continuous:
            return problem.change_a_little(child, rng)
        step = rng.choice([-1, 1]) * (1 - rng.random() ** (1 / 21))  # polynomial: mostly small
        new, i = child.copy(), rng.integers(problem.n)
        new[i] += step * np.ptp(problem.bounds[i])
        return new

    def parent(self) -> np.ndarray:
        """The best of a few who are picked at random."""
        places = self.rng.integers(len(self.population), size=self.tournament)
        _, solution = self.population[places.min()]  # the population has its best first
        return solution

    def cross(self, mother: np.ndarray, father: np.ndarray) -> np.ndarray:
        problem, rng, n = self.problem, self.rng, self.problem.n
        hers = rng.random(n) < 0.5
        if problem.is_continuous:  # simulated binary crossover: each number is near one parent's
            luck = rng.random(n)
            spread = np.where(luck < 0.5, 2 * luck, 1 / (2 - 2 * luck)) ** (1 / 16)
            return (mother + father + np.where(hers, spread, -spread) * (mother - father)) / 2
        if not isinstance(problem, Permutation):  # uniform crossover
            return np.where(hers, mother, father)
        if problem.is_tour:  # order crossover: she gives one stretch, and he goes on from its end
            cut = rng.integers(n)
            mother, father = np.roll(mother, -cut), np.roll(father, -cut)
            hers = np.arange(n) >= rng.integers(n)
        else:  # what the two have in common stays in its place
            hers |= mother == father
        child = mother.copy()
        child[~hers] = father[~np.isin(father, mother[hers])]  # the rest, in his order
        return child
