"""How well predictions match measured permeability."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from poreperm import equations

COLUMNS = ["model", "n", "rms_log10", "bias_log10", "within_factor_2", "aare"]


def score(measured: pd.Series, predictions: Mapping[str, pd.Series]) -> pd.DataFrame:
    """One row for each model that predicts any measured plug, lowest RMS error first."""
    rows = []
    for name, predicted in predictions.items():
        both = measured.notna() & predicted.notna()
        if both.any():
            pair = measured[both], predicted[both]
            error = np.log10(pair[1] / pair[0])
            within = (error.abs() <= np.log10(2)).mean()
            rms, aare = equations.rms_log10(*pair), equations.aare(*pair)
            rows.append([name, len(error), rms, error.mean(), within, aare])
    table = pd.DataFrame(rows, columns=COLUMNS).replace(np.inf, np.nan)
    return table.sort_values("rms_log10", kind="stable", ignore_index=True)


def bootstrap_rms(
    errors: pd.DataFrame, groups: ArrayLike, resamples: int, seed: int, confidence: float = 0.95
) -> pd.DataFrame:
    """Percentile interval of each column's RMS. Repeats of a plug are drawn together."""
    squared = (errors**2).groupby(np.asarray(groups))
    sums, sizes = squared.sum().to_numpy(), squared.size().to_numpy()
    chances = np.full(len(sizes), 1 / len(sizes))
    draws = np.random.default_rng(seed).multinomial(len(sizes), chances, resamples)
    rms = np.sqrt(draws @ sums / (draws @ sizes)[:, None])
    low, high = np.quantile(rms, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0)
    return pd.DataFrame({"rms_low": low, "rms_high": high}, index=errors.columns)
