"""The limits and costs of the rule space, those of the paper's algorithm, and their presets."""

from __future__ import annotations

from collections.abc import Iterable

Settings = dict[str, float]

SPACE_DEFAULTS: Settings = {
    "maxvars": 4,
    "maxliterals": 4,
    "maxuseppred": 2,
    "maxusenpred": 2,
    "maxinventpred": 1,
    "inv_minarity": 2,
    "inv_maxarity": 2,
    "free_vars": 2,
    "cost_vars": 1,
    "cost_type_usedmorethantwice": 2,
    "cost_posbodyliteral": 1,
    "cost_negbodyliteral": 2,
    "cost_pred_multi": 2,
    "cost_varonlyhead": 5,
    "cost_varonlyoncebody": 5,
    "cost_var_boundmorethantwice": 2,
    "cost_reflexive": 5,
    "cost_inv": 2,
    "cost_inv_pred": 2,
    "cost_inv_headbody": 3,
    "cost_inv_bodymulti": 5,
    "cost_inv_headbodyorder": 5,
}

SEARCH_DEFAULTS: Settings = {"climit_min": 4, "climit_max": 15, "step_time_limit": 5}

PRESETS: dict[str, Settings] = {
    "default": {},
    "more-negation": {"cost_negbodyliteral": 1},
    "less-negation": {"cost_negbodyliteral": 3},
    "more-invention": {"cost_inv": 0},
    "less-invention": {"cost_inv": 4},
    "least-invention": {"cost_inv": 6},
    "less-both": {"cost_negbodyliteral": 3, "cost_inv": 4},
}


def make_settings(preset: str = "default", assignments: Iterable[str] = ()) -> Settings:
    """The defaults, changed by a preset and then by each NAME=VALUE."""
    settings = SPACE_DEFAULTS | SEARCH_DEFAULTS | PRESETS[preset]
    for assignment in assignments:
        name, _, value = assignment.partition("=")
        if name not in settings:
            raise ValueError(f"unknown setting '{name}'")
        settings[name] = float(value) if name == "step_time_limit" else int(value)
    return settings


def set_flags(settings: Settings) -> list[str]:
    """The settings as the command lines of both systems take them."""
    return [word for name, value in settings.items() for word in ("--set", f"{name}={value:g}")]
