"""Handing out an exercise's numbers, and answering a student's attempt."""

import math
from types import SimpleNamespace

import numpy as np

from poreperm.course._problems import PROBLEMS, Problem
from poreperm.errors import InputError

_TOLERANCE = 0.015


class Exercises:
    """The exercises of one lesson. A seed always gives the same numbers.

    >>> Exercises(lesson=1, seed=0).check(1, None)
    Not answered yet.
    """

    def __init__(self, lesson: int, seed: int = 0) -> None:
        if lesson not in PROBLEMS or seed < 0:
            raise InputError(f"Give a lesson from 1 to {len(PROBLEMS)}, and a seed of 0 or more")
        self._problems = [
            make(np.random.default_rng([seed, lesson, number]))
            for number, make in enumerate(PROBLEMS[lesson])
        ]

    def _problem(self, number: int) -> Problem:
        if not 1 <= number <= len(self._problems):
            raise InputError(f"There is no exercise {number}. Give 1 to {len(self._problems)}")
        return self._problems[number - 1]

    def given(self, number: int) -> SimpleNamespace:
        """Print an exercise's numbers, and return them as attributes."""
        values = self._problem(number).given
        for name, value in values.items():
            print(f"given.{name} = {value}")
        return SimpleNamespace(**values)

    def check(self, number: int, answer: float | None) -> None:
        """Say whether an answer is within 1.5 %. A wrong one gets a hint, never the solution."""
        problem = self._problem(number)
        if answer is None:
            return print("Not answered yet.")
        try:
            value = float(answer)
        except (TypeError, ValueError):
            return print("Not yet. Hint: give one number, without its unit.")
        if math.isclose(value, problem.answer, rel_tol=_TOLERANCE):
            return print(f"Correct: {value:.4g}{problem.unit}.")
        slips = (
            hint
            for hint, wrong in problem.slips.items()
            if math.isclose(value, wrong, rel_tol=0.03)
        )
        print(f"Not yet. Hint: {next(slips, problem.hint)}")
