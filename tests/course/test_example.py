from itertools import permutations

import pytest

from sppbo_core.course import example
from sppbo_core.course.example import four_rooms, lock, six_cities


@pytest.mark.parametrize(("problem", "ways"), [(six_cities, 12), (four_rooms, 1)])
def test_the_optimum_is_as_stated_and_unique(problem, ways):
    costs = [problem.cost(p) for p in permutations(range(problem.n))]
    assert min(costs) == problem.optimum
    assert costs.count(problem.optimum) == ways  # a tour has six starts and two directions


def test_the_lock_counts_wrong_dials():
    assert (lock.cost(example.SECRET), lock.cost([1] * 8)) == (0, 6)


def test_the_populations_could_come_from_one_search():
    ib, pb, pp = ([*map(six_cities.cost, p)] for p in (example.IB, example.PB, example.PP))
    assert (ib, pb, pp) == ([25, 26, 23], [25, 22, 23], [26, 25, 23])
    assert example.PB[example.FINDER] == example.ELITE


def test_the_choice_that_is_worked_by_hand():
    def twentieths(which, **settings):
        return 20 * example.run(example.scheme(which, **settings)).probabilities(0, example.PARTIAL)

    assert twentieths(1, w_elite=0) == pytest.approx([0, 0, 10, 6, 2, 2])
    assert twentieths(1, w_elite=0, beta=1) == pytest.approx([0, 0, 8, 6, 4, 2])
    assert twentieths(1) == pytest.approx([0, 0, 5, 3, 11, 1])
    assert twentieths(4) * 26 / 20 == pytest.approx([0, 0, 7, 5, 11, 3])


def test_letters_and_numbers():
    assert example.spell(example.tour("FAB")) == "FAB"
    with pytest.raises(ValueError, match="not 'G'"):
        example.tour("AG")
