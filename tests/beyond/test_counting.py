"""Every cost that is worked out for a run counts as one evaluation, whoever asks for it."""

import pickle
from dataclasses import dataclass

import numpy as np
import pytest

import sppbo_core as sp
from sppbo_core.study import Study, grid

NUG12 = sp.load("nug12")


@dataclass
class Screens(sp.Algorithm):
    """It costs some orders for itself in each of its methods, and shows only one."""

    in_start: int = 0
    in_ask: int = 0
    in_tell: int = 0

    def start(self, problem, rng):
        self.problem, self.rng = problem, rng
        self.screen(self.in_start)

    def screen(self, count):
        return [self.problem.cost(self.rng.permutation(12)) for _ in range(count)]

    def ask(self):
        self.screen(self.in_ask)
        yield self.rng.permutation(12)

    def tell(self, solutions, costs):
        self.screen(self.in_tell)


class Doubled(sp.QAP):
    def cost(self, solution):
        return 2 * super().cost(solution)


class Priced:
    def cost(self, solution):
        return float(solution[0])


class Mixed(Priced, sp.Permutation):
    pass


PROBLEMS = {
    "built in": NUG12,
    "a function": sp.Permutation(12, NUG12.cost),
    "a subclass": Doubled(distances=NUG12.distances, flows=NUG12.flows),
    "a mixin": Mixed(12),
}


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_an_algorithms_own_calls_count_once_each(problem):
    result = sp.solve(problem, Screens(100, 20, 3), 10, seed=1)
    assert result.evaluations == 100 + 10 * (20 + 1 + 3)
    assert pickle.loads(pickle.dumps(problem)).cost(result.solution) == result.cost


def test_they_are_paid_from_the_budget():
    assert sp.solve(NUG12, Screens(100, 9), evaluations=150).iterations == 5
    study = Study(grid(NUG12, Screens(100, 9)), 1, evaluations=150).run(progress=False)
    curve = study.curves().iloc[0]
    assert np.isinf(curve[curve.index < 110]).all() and np.isfinite(curve[curve.index >= 110]).all()
    assert curve.iloc[-1] == sp.solve(NUG12, Screens(100, 9), 5, study.frame().seed[0]).cost


def test_a_global_and_a_run_inside_count_but_another_problem_does_not():
    class Borrows(sp.Algorithm):
        def ask(self):
            PROBLEMS["a mixin"].cost(range(12))
            NUG12.cost(range(12))
            return [sp.solve(NUG12, Screens(2, 4), 3).solution, sp.solve(NUG12, None, 7).solution]

    assert sp.solve(NUG12, Borrows(), 2).evaluations == 2 * (1 + (2 + 3 * 5) + 70 + 2)


@pytest.mark.parametrize("problem", PROBLEMS.values(), ids=PROBLEMS)
def test_a_rules_own_calls_count(problem):
    def mirrored(members, newcomers, size):
        return [min(newcomers, key=lambda new: new.problem.cost(new.solution[::-1]))]

    scheme = sp.Scheme([sp.Population("kept", mirrored, "global", 5)])
    result = sp.solve(problem, scheme, evaluations=2000)
    assert (result.iterations, result.evaluations) == (100, 2000)


def test_runs_on_several_threads_count_only_their_own():
    settings = grid(NUG12, Screens(), in_ask=[0, 4, 9])
    one, many = (Study(settings, 3, evaluations=400).run(workers=n, progress=False) for n in (1, 4))
    assert one.curves().equals(many.curves())
