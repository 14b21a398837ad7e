"""Algorithm 1 on the reference rule, for any problem."""

import numpy as np

from .memory import Memory
from .problems import Problem
from .reference import Creator, Seen
from .rules import Member, best
from .scheme import RANDOM, Scheme, own_eta


class Engine:
    """Carries out one scheme on one problem. All that changes during a run is in `Memory`."""

    def __init__(self, problem: Problem, scheme: Scheme, previous: "Engine | None" = None) -> None:
        self.problem, self.scheme = problem, scheme.for_problem(problem)
        self.eta: np.ndarray | None
        if previous is not None and previous.scheme.eta == scheme.eta:
            self.eta = previous.eta
        else:
            self.eta = own_eta(problem, scheme.eta)

    def creator(self, memory: Memory, sce: int) -> Creator:
        return Creator(self.problem, self.scheme, self.eta, seen(memory, sce))

    def advance(self, memory: Memory, log: np.ndarray, count: int, target: float) -> None:
        """Do from 1 to `count` iterations, and none after reaching `target`.

        Row t of `log` gets the best cost so far and the share of choices made by RANDOM.
        """
        problem, t = self.problem, int(memory.slots.clock[0])
        rng = np.random.Generator(np.random.PCG64([int(memory.slots.rng[0]), t]))
        newcomers, by_random = [], 0
        for sce in range(self.scheme.k_new):  # create(A) for every SCE
            solution, origins = self.creator(memory, sce).create(rng)
            newcomers.append(Member(solution, problem.cost(solution), t + 1, sce, problem))
            by_random += origins.count(RANDOM)
        for shelf in range(len(memory.places)):  # update(P) for every population
            memory.update(shelf, newcomers)
        record = best(memory.read(memory.best_rows), newcomers, 1)
        memory.write(memory.new_rows, newcomers)
        memory.write(memory.best_rows, record)
        log[t] = record[0].cost, by_random / (problem.n * len(newcomers))
        memory.slots.clock[0] += 1

    def sample(self, memory: Memory, sce: int, count: int, seed: int) -> np.ndarray:
        creator, rng = self.creator(memory, sce), np.random.Generator(np.random.PCG64(seed))
        solutions = np.empty((count, self.problem.n), dtype=self.problem.values.dtype)
        for row in solutions:
            row[:] = creator.create(rng)[0]
        return solutions


def seen(memory: Memory, sce: int) -> Seen:
    return [
        (shelf.population.name, shelf.population.weight, member.solution)
        for shelf in memory.shelves(sce)
        for member in shelf.seen_by(sce)
    ]


def engine_for(problem: Problem, scheme: Scheme, previous: Engine | None = None) -> Engine:
    return Engine(problem, scheme, previous)
