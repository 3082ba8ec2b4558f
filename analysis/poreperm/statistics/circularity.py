"""Finding 'measured' permeabilities that were computed from the mercury curve."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import bdtrc, ndtr

_WINDOWS = (0.0005, 0.002, 0.005, 0.01, 0.02)  # in log10 k: from 0.1 % to 5 %
_LEAST_REAL_SCATTER = 0.1  # no model matches measured plugs better than this, in log10 k
_FALSE_ALARMS = 1e-3
_FEWEST = 5


@dataclass(frozen=True)
class Followers:
    """Plugs whose permeability is `factor` times a model's, to within `tolerance`."""

    model: str
    rows: pd.Index
    factor: float
    tolerance: float


def find_followers(measured: pd.Series, predictions: pd.DataFrame) -> list[Followers]:
    """Look for more plugs in a narrow window of measured over predicted than chance allows."""
    found: list[Followers] = []
    while True:
        tests = (_tightest(name, measured, predictions[name]) for name in predictions)
        chance, group = min(filter(None, tests), key=lambda test: test[0], default=(1.0, None))
        if group is None or chance * predictions.shape[1] > _FALSE_ALARMS:
            return found
        found.append(group)
        measured = measured.drop(group.rows)


def _tightest(
    model: str, measured: pd.Series, predicted: pd.Series
) -> tuple[float, Followers] | None:
    ratio = np.log10(measured / predicted).dropna().sort_values()
    # Equal permeabilities count once: they are repeats, or rounded.
    distinct = ratio[~measured[ratio.index].duplicated()]
    values, size = distinct.to_numpy(), len(distinct)
    if size < _FEWEST:
        return None
    tests = []
    for width in _WINDOWS:
        inside = np.searchsorted(values, values + width, side="right") - np.arange(size)
        first, members = int(inside.argmax()), int(inside.max())
        if (
            members >= _FEWEST
            and np.ptp(np.log10(measured[distinct.index[first:][:members]])) > 0.5
        ):
            share = 2 * ndtr(width / 2 / _LEAST_REAL_SCATTER) - 1
            chance = size * len(_WINDOWS) * bdtrc(members - 2, size - 1, share)
            tests.append((float(chance), width, np.median(values[first : first + members])))
    if not tests:
        return None
    chance, width, centre = min(tests)
    # Rounded values straggle, so the group reaches a whole window to either side of its centre.
    rows = ratio.index[(ratio - centre).abs() <= width].sort_values()
    return chance, Followers(model, rows, 10**centre, 10**width - 1)
