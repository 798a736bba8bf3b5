"""Timing, and the form of a result."""

import gc
import statistics
import time
from collections.abc import Callable
from typing import NamedTuple


class Result(NamedTuple):
    name: str
    detail: str
    value: float
    limit: float
    at_least: bool = False

    @classmethod
    def ratio(cls, name: str, ours: float, baseline: float, unit: str, limit: float) -> "Result":
        spec = ".0f" if baseline >= 100 else ".3g"
        return cls(name, f"{ours:{spec}} {unit}, {baseline:{spec}} {unit}", ours / baseline, limit)

    @property
    def holds(self) -> bool:
        return self.value >= self.limit if self.at_least else self.value <= self.limit

    def __str__(self) -> str:
        goal = f"{'≥' if self.at_least else '≤'} {self.limit:g}"
        return (
            f"{'ok  ' if self.holds else 'MISS'} {self.name}: {self.value:.3g} (goal {goal}; {self.detail})"
        )


def seconds(work: Callable[[], object]) -> float:
    gc.collect()  # or the 0.1 s that earlier work has made due would be charged to this
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(rounds: int, *contenders: Callable[[], float]) -> list[float]:
    """Each contender's median, taking turns so that all meet the same noise. A first round warms up."""
    samples = [[contender() for contender in contenders] for _ in range(rounds + 1)][1:]
    return [statistics.median(column) for column in zip(*samples, strict=True)]
