"""Expected values come from SciPy, explicit refits, or the recipe of the synthetic data."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from poreperm import plug_table, rank_models, read_core, unit_transforms
from poreperm.files import synthetic
from poreperm.statistics.calibration import calibrate
from poreperm.statistics.folds import assign_folds, held_out, repeat_groups
from poreperm.statistics.regression import regress
from poreperm.statistics.scores import bootstrap_rms, score

K = "permeability (mD)"


def test_regression_matches_scipy():
    x, y = np.random.default_rng(0).normal(size=(2, 20))
    ours, theirs = regress(y, x), stats.linregress(x, y)
    assert (ours.intercept, ours.r) == approx((theirs.intercept, abs(theirs.rvalue)))
    assert ours.interval(0.9)[1] == approx(stats.t.interval(0.9, 18, theirs.slope, theirs.stderr))


def test_held_out_matches_explicit_refits():
    x, y = np.random.default_rng(0).normal(size=(2, 30))
    folds = np.arange(30) % 4
    found = held_out(np.c_[np.ones(30), x], y, folds)
    for fold in range(4):
        line = np.polyfit(x[folds != fold], y[folds != fold], 1)
        assert found[folds == fold] == approx(np.polyval(line, x[folds == fold]))


def test_scores_by_hand():
    (row,) = score(pd.Series([10, 10, np.nan]), {"a": pd.Series([100, 10, 1])}).itertuples()
    assert row[2:] == approx((2, 0.5**0.5, 0.5, 0.5, 0.5))


def test_bootstrap_matches_scipy():
    errors = np.random.default_rng(0).normal(size=80)
    theirs = stats.bootstrap(
        [errors], lambda e: np.sqrt(np.mean(e**2)), method="percentile", random_state=1
    )
    ours = bootstrap_rms(pd.DataFrame({"a": errors}), np.arange(80), 5000, seed=0)
    assert ours.loc["a"].tolist() == approx(list(theirs.confidence_interval), abs=0.015)


def test_repeats_share_a_fold():
    plugs = pd.DataFrame({"sample": ["1", "1r", "2", "3", "4"], "porosity": [1, 2, 3, 3, 3]})
    groups = repeat_groups(plugs.assign(permeability_md=[5, 6, 7, 7, 8]))
    folds = assign_folds(groups, np.arange(5.0))
    assert groups.tolist() == folds.tolist() == [0, 0, 1, 1, 2]


def test_a_plug_never_informs_its_own_prediction():
    random = np.random.default_rng(0)
    terms = pd.DataFrame(random.normal(size=(30, 2)), columns=["a", "b"])
    log_k, groups = terms["a"].to_numpy() + random.normal(0, 0.3, 30), np.arange(30) // 2
    before = calibrate(terms, [["a"], ["a", "b"]], log_k, groups)
    after = calibrate(terms, [["a"], ["a", "b"]], log_k + 5 * (groups == 0), groups)
    assert after.log_k[:2] == approx(before.log_k[:2])
    assert after.half_width[:2] == approx(before.half_width[:2])
    assert after.log_k[2:] != approx(before.log_k[2:], abs=0.01)


def test_the_interval_covers_80_percent_of_hidden_plugs():
    random = np.random.default_rng(0)
    porosity = random.uniform(0.05, 0.3, 3000)
    k = 10 ** (15 * porosity - 2 + random.normal(0, 0.4, 3000))
    shown = pd.DataFrame({"porosity": porosity, K: np.where(np.arange(3000) < 1000, k, np.nan)})
    result = plug_table(read_core(shown))
    covered = (result["k_low_md"] < k) & (k < result["k_high_md"])
    assert covered[1000:].mean() == approx(0.8, abs=0.04)
    assert rank_models(result).loc[0, ["model", "rms_log10"]].tolist() == [
        "calibrated",
        approx(0.4, abs=0.03),
    ]


def test_too_few_plugs_are_not_calibrated():
    result = plug_table(read_core(synthetic.thomeer_plugs(8, seed=0)))
    assert "k_calibrated_md" not in result
    assert any("Too few plugs" in note for note in result.attrs["notes"])


def test_one_porosity_for_all_plugs_is_no_basis_for_a_calibration():
    result = plug_table(read_core(pd.DataFrame({"Plug": range(20), K: range(1, 21)}), porosity=0.2))
    assert "k_calibrated_md" not in result and "Not calibrated" in result.attrs["notes"][-1]


def test_the_fit_does_not_see_permeability():
    curves = synthetic.stacked_curves(4, seed=0)
    with_k, without = (plug_table(read_core(c)) for c in (curves, curves.drop(columns=K)))
    columns = without.filter(regex="^(bv|g|pd|k_)").columns
    pd.testing.assert_frame_equal(with_k[columns], without[columns])


@pytest.mark.parametrize("digits", [6, 3])
def test_computed_permeabilities_are_found_and_kept_out(digits):
    plugs = synthetic.thomeer_plugs(110, seed=5)
    honest = plug_table(read_core(plugs))
    assert "follows_model" not in honest
    plugs.loc[:39, K] = [float(f"{0.7 * k:.{digits}g}") for k in honest["k_swanson_md"][:40]]
    result = plug_table(read_core(plugs))
    marked = result["follows_model"] == "swanson"
    assert marked[:40].all() and marked[40:].sum() <= 2
    (warning,) = (note for note in result.attrs["notes"] if note.startswith("Warning"))
    assert "0.7 times the model swanson" in warning and "synthetic-040" in warning
    assert set(rank_models(result)["n"]) == {(~marked).sum()}


def test_a_unit_has_the_geometric_mean_of_its_plugs():
    plugs = pd.DataFrame({"porosity": [0.2, 0.2], K: [16, 25]})
    (unit,) = unit_transforms(plug_table(read_core(plugs))).itertuples()
    assert (unit.hfu, unit.n, unit.fzi_um) == (11, 2, approx(1.256))
