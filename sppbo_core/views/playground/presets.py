"""Moments worth showing again. The tests hold each line to what it promises, over several seeds."""

from typing import NamedTuple

from .settings import Settings


class Preset(NamedTuple):
    instance: str
    settings: Settings
    speed: float
    watch: str


PRESETS = {
    "too greedy": Preset(
        "rat195",
        Settings(1, {"w_r": 0.0001, "w_total": 12, "w_elite": 1000}),
        10,
        "Everyone copies the elite. The populations fill with one tour, far above the optimum.",
    ),
    "too random": Preset(
        "rat195",
        Settings(1, {"w_r": 100, "w_total": 0.75, "w_elite": 0.1}),
        30,
        "RANDOM makes nearly every choice. The new tours are no better late than early.",
    ),
    "the paper's best": Preset(
        "rat195",
        Settings(7, {"w_total": 12, "w_elite": 0.1}),
        300,
        "SPPBO-7 as tuned in Table II. Mostly copying, a little RANDOM: within 3% of the optimum.",
    ),
    "no sense of distance": Preset(
        "rat195",
        Settings(1, {"w_total": 12, "w_elite": 1, "beta": 0}),
        100,
        "With β = 0 a far city tempts as much as a near one. It learns, but slowly. Now raise β.",
    ),
    "one by one": Preset(
        "burma14",
        Settings(4, {"w_total": 3, "w_elite": 1, "beta": 1}),
        1,
        "The best new tour pushes the oldest out; a personal best only ever improves.",
    ),
    "the paper's best QAP": Preset(
        "lipa60a",
        Settings(2, {"w_total": 24, "w_elite": 0.1, "k": 25}),
        300,
        "SPPBO-2 as tuned in Table III. The scattered weight gathers on one facility a location.",
    ),
}
