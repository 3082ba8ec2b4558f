"""Saki et al.'s regression of permeability on porosity and a throat radius."""

import numpy as np
import pandas as pd

from poreperm import equations as eq
from poreperm.core.throats import radius_column
from poreperm.errors import InputError
from poreperm.models import SAKI_RADIUS_RATIO
from poreperm.statistics.folds import assign_folds, held_out, repeat_groups
from poreperm.statistics.regression import regress

SATURATIONS = list(eq.SAKI_TABLE_1)


def _terms(plugs: pd.DataFrame, saturation: float) -> list[pd.Series]:
    radius = plugs[radius_column(saturation)] * SAKI_RADIUS_RATIO
    return [np.log10(radius), np.log10(100 * plugs["porosity"])]


def printed_table_1() -> pd.DataFrame:
    percents = pd.Index([round(100 * level) for level in SATURATIONS], name="saturation_pct")
    return pd.DataFrame(eq.SAKI_TABLE_1.values(), percents)


def refit_table_1(plugs: pd.DataFrame) -> pd.DataFrame:
    """The nine regressions, in the columns of `printed_table_1`."""
    log_k = np.log10(plugs["permeability_md"])
    fits = [regress(log_k, *_terms(plugs, saturation)) for saturation in SATURATIONS]
    printed = printed_table_1()
    return pd.DataFrame(
        [[*f.coefficients, f.r_squared] for f in fits], printed.index, printed.columns
    )


def refitted(plugs: pd.DataFrame, saturation: float) -> pd.Series:
    """Permeability from a refit to all the plugs."""
    terms = _terms(plugs, saturation)
    fit = regress(np.log10(plugs["permeability_md"]), *terms)
    return pd.Series(10 ** fit.predict(*terms), plugs.index)


def held_out_refit(plugs: pd.DataFrame, saturation: float, folds: int) -> pd.Series:
    """Each plug's permeability from a refit to the folds that do not hold it."""
    if folds < 2:
        raise InputError(f"folds = {folds} keeps no plug out of the fit. Give at least 2")
    log_k = np.log10(plugs["permeability_md"]).to_numpy()
    design = np.column_stack([np.ones(len(plugs)), *_terms(plugs, saturation)])
    predicted = held_out(design, log_k, assign_folds(repeat_groups(plugs), log_k, folds))
    return pd.Series(10**predicted, plugs.index)


def error_table(measured: pd.Series, predictions: dict[str, pd.Series]) -> pd.DataFrame:
    """AARE and SD as in Tables 2 and 3, with the RMS error beside them.

    Eq. 10 divides by zero at exactly 1 mD, so AARE and SD count only the `n_aare` other plugs.
    """
    defined = measured != 1
    rows = {
        name: {
            "n": len(measured),
            "rms_log10": eq.rms_log10(measured, predicted),
            "n_aare": defined.sum(),
            "aare": eq.aare(measured[defined], predicted[defined]),
            "sd": eq.aare_deviation(measured[defined], predicted[defined]),
        }
        for name, predicted in predictions.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("model")
