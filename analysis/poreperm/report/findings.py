"""The sentences that open a report, each computed from the analysis."""

import pandas as pd

from poreperm.core.analysis import Analysis
from poreperm.core.validation import NOT_CALIBRATED, measured_permeability
from poreperm.equations import rms_log10
from poreperm.errors import count
from poreperm.models import MODELS


def findings(analysis: Analysis, ranking: pd.DataFrame) -> list[str]:
    table = analysis.table
    return [
        *_overview(table),
        *_flow_units(table),
        *_curves(table),
        *_models(table, ranking),
        *_calibration(analysis),
    ]


def best_published(ranking: pd.DataFrame) -> pd.Series:
    """The best row, or an empty one. A model that scores only a few of the plugs cannot win."""
    published = ranking[~ranking["model"].str.startswith("calibrated")]
    if published.empty:
        return pd.Series()
    return published[published["n"] >= 0.9 * published["n"].max()].iloc[0]


def _spread(values: pd.Series, unit: str) -> str:
    low, middle, high = (f"{float(f'{v:.3g}'):g}" for v in values.quantile([0, 0.5, 1]))
    if low == high:
        return f"{middle}{unit}"
    return f"{low} to {high}{unit}, with a median of {middle}{unit}"


def _overview(table: pd.DataFrame) -> list[str]:
    sentences = [f"The input holds {count(len(table), 'plug')}."]
    for column, name, scale, unit in (
        ("porosity", "Porosity", 100, " %"),
        ("permeability_md", "Permeability", 1, " mD"),
    ):
        if column in table and (known := table[column].count()):
            sentences.append(
                f"{name}, known for {known:,}, is {_spread(scale * table[column], unit)}."
            )
    return [" ".join(sentences)]


def _flow_units(table: pd.DataFrame) -> list[str]:
    if "hfu" not in table or not table["hfu"].count():
        return []
    sizes = table["hfu"].value_counts()
    text = (
        f"The conventional method gives {count(len(sizes), 'flow unit')}. The largest is unit "
        f"{sizes.idxmax()}, with {count(sizes.max(), 'plug')}. "
        f"FZI is {_spread(table['fzi_um'], ' µm')}."
    )
    if "hfu_modified" in table:
        return [
            f"{text} The modified method gives {count(table['hfu_modified'].nunique(), 'unit')}."
        ]
    return [f"{text} The modified method needs a cementation exponent or a formation factor."]


def _curves(table: pd.DataFrame) -> list[str]:
    if "r35_um" not in table:
        return []
    sizes = table["pore_systems"].value_counts().sort_index()
    sentences = [f"{count(n, 'plug')} with {count(k, 'pore system')}." for k, n in sizes.items()]
    if table["r35_um"].count():
        sentences.append(f"The throat radius r35 is {_spread(table['r35_um'], ' µm')}.")
    if "fit_flag" in table and (flagged := int((table["fit_flag"] != "").sum())):
        sentences.append(f"Check {count(flagged, 'Thomeer fit')} flagged poor or unconstrained.")
    return ["Mercury curves: " + " ".join(sentences)]


def _models(table: pd.DataFrame, ranking: pd.DataFrame) -> list[str]:
    if "r35_um" not in table:
        return []
    if not (best := best_published(ranking)).empty:
        caution = " So few plugs cannot tell the models apart." if best["n"] < 10 else ""
        return [
            f"Of the published models, {best['model']} suits these rocks best. On "
            f"{count(best['n'], 'plug')} its RMS error in log10 k is {best['rms_log10']:.2f}, and "
            f"{best['within_factor_2']:.0%} lie within a factor of two.{caution}"
        ]
    if not table["porosity"].count():
        return ["Without porosity, only Gao and Hu's model applies. --porosity gives the others."]
    middle = table[[model.column for model in MODELS]].dropna(how="all").median(axis=1)
    return [
        "No measured permeability is at hand to rank the models. A plug's median over the models "
        f"is {_spread(middle, ' mD')}."
    ]


def _calibration(analysis: Analysis) -> list[str]:
    table, measured = analysis.table, measured_permeability(analysis.table)
    sentences = [f"{note}." for note in analysis.notes if note.startswith(NOT_CALIBRATED)]
    for basis, fit in analysis.calibrations.items():
        own = table["calibration"] == basis
        scored = own & measured.notna()
        text = (
            f"A local calibration on {'the curves' if basis == 'curve' else basis} gives "
            f"{fit.formula}, with k in mD and the terms as in the columns of plugs.csv."
        )
        if scored.any():
            error = rms_log10(measured[scored], table.loc[scored, "k_calibrated_md"])
            held = measured.between(table["k_low_md"], table["k_high_md"])[scored].mean()
            text += (
                f" On plugs kept out of the fit, its RMS error in log10 k is {error:.2f} (a factor "
                f"of {10**error:.1f}), and its 80 % interval holds {held:.0%} of them."
            )
        if unmeasured := int((own & ~scored).sum()):
            text += f" It predicts {count(unmeasured, 'plug')} without a measurement, in plugs.csv."
        sentences.append(text)
    return sentences
