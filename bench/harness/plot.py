"""Draws tasks solved against time, as SVG."""

from __future__ import annotations

import math
from html import escape

_LEFT, _RIGHT, _TOP, _BOTTOM = 60, 560, 20, 340
_OPENING = (
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 390" font-family="sans-serif" font-size="13">'
)
_UPRIGHT = 'transform="rotate(-90)"'
_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"]


def _text(x: float, y: float, text: str, anchor: str = "middle", style: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {style}>{escape(text)}</text>'


def _path(points: str, colour: str, width: int = 1) -> str:
    return f'<path d="{points}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def solved_against_time(series: dict[str, list[float]], tasks: int, time_limit: float) -> str:
    """One staircase for each series of solving times, over a logarithmic time axis."""
    fastest = min([time_limit / 10, *(seconds for times in series.values() for seconds in times)])
    low, high = math.floor(math.log10(fastest)), math.log10(time_limit)

    def x(seconds: float) -> float:
        return _LEFT + (math.log10(seconds) - low) / (high - low) * (_RIGHT - _LEFT)

    def y(count: int) -> float:
        return _BOTTOM - count / tasks * (_BOTTOM - _TOP)

    parts = ['<rect width="100%" height="100%" fill="white"/>']
    for seconds in (10.0**power for power in range(low, math.floor(high) + 1)):
        parts.append(_path(f"M{x(seconds):.1f} {_TOP}V{_BOTTOM}", "#ddd"))
        parts.append(_text(x(seconds), _BOTTOM + 18, f"{seconds:g}"))
    for count in range(0, tasks + 1, math.ceil(tasks / 7)):
        parts.append(_path(f"M{_LEFT} {y(count):.1f}H{_RIGHT}", "#ddd"))
        parts.append(_text(_LEFT - 8, y(count) + 4, str(count), "end"))
    parts.append(_text((_LEFT + _RIGHT) / 2, _BOTTOM + 40, "seconds for a task"))
    parts.append(_text(-(_TOP + _BOTTOM) / 2, 20, f"tasks solved, of {tasks}", style=_UPRIGHT))
    for number, (name, times) in enumerate(series.items()):
        colour = _COLOURS[number % len(_COLOURS)]
        steps = "".join(f"H{x(seconds):.1f}V{y(count):.1f}" for count, seconds in enumerate(sorted(times), 1))
        parts.append(_path(f"M{_LEFT} {_BOTTOM}{steps}H{_RIGHT}", colour, 2))
        parts.append(_text(_RIGHT + 12, _TOP + 10 + 20 * number, name, "start", f'fill="{colour}"'))
    return "\n".join([_OPENING, "<title>Tasks solved against time</title>", *parts, "</svg>\n"])
