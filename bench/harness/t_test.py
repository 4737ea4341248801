"""Student's paired t-test, with one tail."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence


def upper_tail(t: float, freedom: int) -> float:
    """P(T > t), by the finite series that whole degrees of freedom allow."""
    angle = math.atan(t / math.sqrt(freedom))
    odd = freedom % 2
    term, series = math.cos(angle) ** odd, 0.0
    for power in range(odd, freedom - 1, 2):
        series += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    central = math.sin(angle) * series
    if odd:
        central = (angle + central) * 2 / math.pi
    return max(0.0, (1 - central) / 2)


def p_greater(first: Sequence[float], second: Sequence[float]) -> float | None:
    """The p-value for "first is greater than second", or None if there is no difference to test."""
    differences = [a - b for a, b in zip(first, second, strict=True)]
    if len(differences) < 2 or not any(differences):
        return None
    mean, error = statistics.mean(differences), statistics.stdev(differences) / math.sqrt(len(differences))
    return upper_tail(mean / error, len(differences) - 1) if error else float(mean < 0)
