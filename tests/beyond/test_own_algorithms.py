"""A user's `Algorithm` or update rule, in a run, a race, a grid, a tuning and a store."""

import copy
import functools
import math
from dataclasses import dataclass

import numpy as np
import pytest

import sppbo_core as sp
from sppbo_core import problems, rules, study, views

NUG12 = sp.load("nug12")
KNAPSACK = sp.Discrete(3, [0, 1], sum, feasible=lambda partial, x: partial.sum() + x < 2)


@dataclass
class Shuffle(sp.Algorithm):
    batch: int = 10

    def start(self, problem, rng):
        self.n, self.rng = problem.n, rng

    def ask(self):
        return [self.rng.permutation(self.n) for _ in range(self.batch)]

    def tell(self, solutions, costs): ...


@dataclass
class Climb(sp.Algorithm):
    """Its next batch depends on what it was told, and the batches differ in size."""

    share: float = 0.5

    def __post_init__(self):
        if self.share > 1:
            raise ValueError("share must be at most 1")

    def start(self, problem, rng):
        self.problem, self.rng, self.told = problem, rng, []
        self.best = problem.draw_blindly(rng)

    def ask(self):
        sizes = range(1 + len(self.told) % 3)
        return (self.problem.change_a_little(self.best, self.rng) for _ in sizes)

    def tell(self, solutions, costs):
        self.told.append((solutions.copy(), costs))
        self.best = solutions[costs.argmin()].copy()
        solutions[:] = solutions[0, 0]  # which must not reach the run


@dataclass
class Gives(sp.Algorithm):
    what: object

    def ask(self):
        return self.what


def lottery(members, newcomers, size, rng, keep=0.5):
    staying = [member for member in members if rng.random() < keep]
    return [*staying, newcomers[rng.integers(len(newcomers))]][-size:]


def ruled_by(rule, range="global"):
    return sp.Scheme([sp.Population("kept", rule, range, 5, size=3)], k_new=3)


@pytest.mark.parametrize(
    "problem",
    [
        NUG12,
        sp.load("br17"),
        sp.Discrete(4, ["a", "bb", "ccc"], lambda words: len("".join(words))),
        sp.Continuous(lambda rows: (rows**2).sum(axis=1), [(-1, 1)] * 2, batch=True),
    ],
    ids=lambda problem: problem.name,
)
def test_the_run_records_just_what_it_told(problem):
    given = Climb()
    run = sp.Run(problem, given, 1).step(8)
    told = run.algorithm.told
    assert all([*map(problem.cost, solutions)] == [*costs] for solutions, costs in told)
    assert [*run.history] == [*np.minimum.accumulate([costs.min() for _, costs in told])]
    assert (
        run.evaluations == 1 + 2 + 3 + 1 + 2 + 3 + 1 + 2 and problem.cost(run.solution) == run.cost
    )
    assert [member.cost for member in run.newcomers] == [*told[-1][1]]
    assert vars(given) == {"share": 0.5} and "Climb on" in repr(run.result())


@pytest.mark.parametrize(
    "problem", [NUG12, sp.Permutation(12, NUG12.cost), sp.Discrete(9, range(9), sum)]
)
@pytest.mark.parametrize("scheme", [Climb(), ruled_by(lottery), ruled_by(lottery, "personal")])
def test_a_seed_gives_one_run_however_it_is_cut_or_copied(problem, scheme):
    whole = sp.solve(problem, scheme, 40, seed=1)
    cut = sp.Run(problem, whole.scheme, whole.seed).step(7)
    twin = copy.copy(cut)
    for run in cut.step().step(32), twin.step(33):
        assert np.array_equal(run.history, whole.history)
    assert [new.cost for new in cut.newcomers] == [new.cost for new in twin.newcomers]
    assert not np.array_equal(sp.solve(problem, scheme, 40, seed=2).history, whole.history)


def test_each_shelf_and_each_iteration_gets_other_random_numbers_unless_the_rule_has_its_own():
    drawn = []

    def noting(members, newcomers, size, rng):
        return drawn.append(rng.random()) or newcomers

    sp.solve(NUG12, ruled_by(noting, "personal"), 4, seed=1)
    assert len(set(drawn)) == 12
    sp.solve(
        NUG12, ruled_by(functools.partial(noting, rng=np.random.default_rng(5)), "personal"), 1
    )
    assert drawn[12:] == np.random.default_rng(5).random(3).tolist()


def test_after_an_interrupt_in_the_cost_it_goes_on_as_if_there_had_been_none():
    calls = []

    def cost(order):
        calls.append(1)
        if len(calls) == 11:
            raise KeyboardInterrupt
        return NUG12.cost(order)

    run = sp.Run(sp.Permutation(12, cost), Climb(), 1)
    with pytest.raises(KeyboardInterrupt):
        run.step(20)
    assert (run.iteration, run.evaluations) == (5, 9)
    whole = sp.Run(NUG12, Climb(), 1).step(20)
    assert np.array_equal(run.step(15).algorithm.best, whole.algorithm.best)


@pytest.mark.parametrize(
    ("problem", "what", "cause"),
    [
        (NUG12, [], "no solution"),
        (NUG12, None, "must return a list"),
        (NUG12, np.arange(12), "single solution into a list"),
        (NUG12, [range(12), [0] * 12], r"\[1\].*0 is repeated"),
        (NUG12, [range(11)], "12 entries"),
        (KNAPSACK, [[1, 1, 0]], "not feasible"),
        (KNAPSACK, [[0, 0, 2]], "not one of the problem's values"),
        (sp.Continuous(sum, [(0, 1)]), [[math.nan]], "outside its bounds"),
    ],
)
def test_a_bad_answer_names_the_algorithm_and_the_cause(problem, what, cause):
    with pytest.raises(ValueError, match=f"'Gives'.*{cause}"):
        sp.solve(problem, Gives(what), 1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: sp.solve(NUG12, Shuffle), r"as Shuffle\(\)"),
        (lambda: study.grid(NUG12, [Shuffle]), r"as Shuffle\(\)"),
        (lambda: sp.solve(NUG12, Shuffle(), improve=True), "no parameter 'improve'; it has batch"),
        (lambda: sp.solve(NUG12, Gives(x for x in [])), "'Gives' holds what cannot be copied"),
        (lambda: sp.Run(NUG12, Shuffle()).step().choice(0, []), "does not create solutions by"),
        (lambda: study.grid(NUG12, Shuffle(), bacth=[1]), "no bacth in Shuffle.*can vary batch$"),
        (lambda: study.grid(NUG12, ruled_by(lottery), rng=[1]), "no rng in"),
        (lambda: study.grid(NUG12, Gives(0), what=[[1], [2]]), "use tuples"),
    ],
)
def test_what_cannot_be_obeyed_is_refused(make, words):
    with pytest.raises(ValueError, match=words):
        make()


def test_it_takes_over_from_a_scheme_and_goes_on_while_a_schedule_names_it():
    plan = sp.scheduled(lambda t: sp.variant(1) if t < 4 or t >= 10 else Climb(), every=2)
    run = sp.Run(NUG12, plan, 1).step(9)
    assert (len(run.algorithm.told), run.evaluations, run.scheme.name) == (5, 40 + 9, "Climb")
    assert run.step(2).algorithm is None and (np.diff(run.history) <= 0).all()
    run.scheme = Climb()
    assert run.algorithm.told == [] and run.cost == run.history[-1]


def test_a_race_and_a_study_give_the_runs_of_solve():
    race = views.Race(NUG12, [Climb(), sp.variant(1)], evaluations=61, seeds=2, inside=True)
    assert [*race.costs()["Climb"]] == [sp.solve(NUG12, Climb(), 31, s).cost for s in (1, 2)]
    assert race.still().axes
    settings = study.grid(NUG12, [Shuffle(), ruled_by(lottery), 1], batch=[2, 5], keep=[0, 1])
    frame = study.Study(settings, 1, 30).run(progress=False).frame()
    assert [*frame.algorithm] == ["Shuffle", "Shuffle", "custom", "custom", "SPPBO-1"]
    by_hand = [
        Shuffle(2),
        Shuffle(5),
        *(ruled_by(functools.partial(lottery, keep=k)) for k in (0, 1)),
    ]
    assert frame.seed.nunique() == 5
    for scheme, row in zip(by_hand, frame.itertuples(), strict=False):
        assert row.cost == sp.solve(NUG12, scheme, 30, row.seed).cost


def test_tuning_sells_no_evaluations_and_widens_only_to_what_is_allowed():
    with pytest.warns(UserWarning, match="every run gets 60 evaluations"):
        tuning = study.tune(
            NUG12, Shuffle(), batch=[4, 6], iterations=10, repeats=2, test_repeats=2
        )
    tried = [setting.scheme.batch for setting in tuning.run(progress=False).trials.settings]
    assert len(tried) > 2 and all(type(batch) is int for batch in tried)

    class Bold(Climb):
        def ask(self):
            return [[1 - self.share]]

    line = sp.Continuous(sum, [(0, 1)])
    tuning = study.tune(line, Bold(), share=[0.2, 0.4], iterations=1, repeats=1, test_repeats=1)
    assert tuning.run(progress=False).winners().share[0] == 0.8  # and 1.6 is refused


def versioned(kind, version, detail=1):
    """A setting with this kind of code of the user's. `detail` is any parameter of that code."""

    def rule(members, newcomers, size, keep=detail):
        return newcomers[:keep]

    class Scaled(sp.QAP):
        def cost(self, solution):
            return self.factor * super().cost(solution)

    algorithm, scaled = Shuffle(detail), Scaled(distances=NUG12.distances, flows=NUG12.flows)
    rule.version = algorithm.version = Scaled.version = version
    scaled.factor = detail
    problem, scheme = {
        "algorithm": (NUG12, algorithm),
        "rule": (NUG12, ruled_by(rule)),
        "problem": (sp.Continuous(sum, [(0, detail)], version=version), sp.variant(1)),
        "subclass": (scaled, sp.rival("annealing")),
    }[kind]
    return [study.Setting(problem, scheme)]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["algorithm", "rule", "problem", "subclass"])
def test_runs_are_stored_under_their_version_and_parameters(kind, tmp_path):
    def of(*details):
        return study.Study(versioned(kind, *details), 2, 3, store=tmp_path / "runs")

    with pytest.warns(UserWarning, match="will keep nothing") as said:
        unkept = of(None).run(progress=False)
    assert len(said) == 1 and not (tmp_path / "runs").exists()
    kept = of(1).run(progress=False)
    assert kept.curves().equals(unkept.curves())  # a version changes no seed
    assert [of(1).missing, of(2).missing, of(1, 2).missing] == [0, 2, 2]
    assert of(1).frame().equals(kept.frame())


def test_a_problem_that_is_changed_in_place_gets_another_key():
    [before] = versioned("subclass", 1)
    key, before.problem.factor = before.key(3), 2
    assert study.Setting(before.problem, before.scheme).key(3) != key


def test_a_problem_is_told_apart_by_any_attribute_and_by_a_problem_that_it_holds():
    @dataclass
    class Holder(problems.Problem):
        optimum: float
        coordinates: object
        n, values, version = 2, np.arange(2), 1
        cost = check = np.asarray

    held = [1, 2], [1, 3], sp.Continuous(sum, [(0, 1)]), sp.Continuous(sum, [(0, 2)]), [1, 2]
    keys = [study.Setting(Holder(0, x), sp.variant(1)).key(1) for x in held]
    assert len(set(keys)) == 4 and keys[0] == keys[-1]


def test_a_built_in_rule_stays_storable_when_a_grid_varies_it(monkeypatch):
    monkeypatch.setitem(rules.RULES, "lottery", lottery)
    settings = study.grid(NUG12, ruled_by("lottery"), keep=[0.5, 1])
    assert all(setting.storable for setting in settings) and settings[0].key(1) != settings[1].key(
        1
    )
    named, given = (sp.solve(NUG12, ruled_by(rule), 30, 1) for rule in ("lottery", lottery))
    assert np.array_equal(named.history, given.history)


def test_a_tuning_says_only_once_that_it_keeps_nothing(tmp_path):
    with pytest.warns(UserWarning, match="will keep nothing.*Climb") as said:
        study.tune(NUG12, Climb(), share=[0.2, 0.4], evaluations=3, store=tmp_path / "s").run(
            progress=False
        )
    assert len(said) == 1


def test_two_functions_with_one_name_and_version_are_never_taken_for_each_other():
    twins = {n: sp.Discrete(2, [0, 1], lambda x, n=n: n, version=1) for n in (1, 2)}
    assert study.Study(study.grid(twins, 1), 1, 1).run(progress=False).costs().tolist() == [
        [1],
        [2],
    ]


def test_replace_keeps_what_was_set_on_the_object_and_works_the_rest_out_again():
    @dataclass
    class Derived(Shuffle):
        def __post_init__(self):
            self.twice, self.greeting = 2 * self.batch, "hello"

        @functools.cached_property
        def thrice(self):
            return 3 * self.batch

    given = Derived(1)
    given.version, given.greeting = 2, "hi"
    assert given.thrice == 3
    for new in given.replace(batch=5), study.grid(NUG12, given, batch=[5])[0].scheme:
        assert (new.version, new.greeting, new.twice, new.thrice) == (2, "hi", 10, 15)


def test_the_algorithm_of_a_run_that_failed_starts_afresh_in_another():
    calls = iter(range(99))
    flaky = sp.Continuous(lambda x: 1 / int(next(calls) != 45), [(-5, 5)] * 2)
    run = sp.Run(flaky, sp.rival("particle swarm"), 1)
    with pytest.raises(ZeroDivisionError):
        run.step(5)
    elsewhere = sp.Continuous(sum, [(10, 20)] * 2)
    used, new = (sp.solve(elsewhere, x, 3, 1) for x in (run.algorithm, sp.rival("particle swarm")))
    assert used.history.tolist() == new.history.tolist()


def test_tuning_knows_a_count_by_its_values_and_not_by_its_name():
    @dataclass
    class Named(sp.Algorithm):
        k: float = 0.5
        alpha: int = 1

        def ask(self):
            return [[self.k / self.alpha]]

    line, size = sp.Continuous(sum, [(0, 5)]), {"repeats": 1, "test_repeats": 1, "iterations": 1}
    tuning = study.tune(line, Named(), k=[0.2, 0.4], alpha=[2, 3], widen=2, **size)
    [winner] = tuning.run(progress=False).winners().itertuples()
    assert (winner.k, winner.alpha, winner.on_edge) == (0.05, 7, "k, alpha")


@pytest.mark.parametrize("ants", ["ant system", "max-min ant system"])
def test_the_ants_go_on_after_they_have_found_a_cost_of_0(ants):
    sorting = sp.Permutation(4, lambda order: abs(order - np.arange(4)).sum())
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        result = sp.solve(sorting, sp.rival(ants), 50, seed=1)
    assert result.history[25] == 0 and result.iterations == 50


def test_a_setting_is_not_changed_through_the_original():
    [setting] = study.grid(NUG12, given := Shuffle(3))
    given.batch = 4
    assert setting.scheme == Shuffle(3)


@pytest.mark.parametrize("kind", ["random search", "hill climber", "annealing"])
def test_a_rival_can_be_asked_and_told_by_hand(kind):
    rival, rng = sp.rival(kind), np.random.default_rng(1)
    assert isinstance(rival, sp.Algorithm)
    rival.start(NUG12, rng)
    costs = []
    for _ in range(90):
        solutions = rival.ask()
        rival.tell(solutions, [NUG12.cost(solution) for solution in solutions])
        costs.append(rival.cost)
    assert (np.diff(costs) <= 0).all() == (kind == "hill climber") and len(set(costs)) > 3
