"""Buiting and Clerke's constants, and their fits to Thomeer parameters."""

import numpy as np
import pandas as pd

from poreperm import equations as eq
from poreperm.equations._tube_bundle import MD_PER_DARCY
from poreperm.errors import InputError


def derived_constants() -> dict[str, float]:
    """Read the printed constants back out of the package's general equations.

    Where the paper goes on from a rounded value (3.55, 506, 1.87, 2.3), so does this.
    """

    def darcy(g: float, dimension: float, ratio: float) -> float:
        return eq.buiting_clerke_approximate(1.0, g, 1.0, dimension, ratio) / MD_PER_DARCY

    exponent = np.log(darcy(0, 1, 1) / darcy(1, 1, 1))
    refit_power = np.log10(eq.swanson_refit(1.0) / eq.swanson_refit(0.1))
    return {
        "bc_eq33_coefficient": darcy(0, 1, 1),
        "bc_eq33_exponent": exponent,
        "bc_eq35_coefficient": darcy(0, 1.56, 2),
        "bc_eq35_exponent": round(exponent, 2) * np.sqrt(1.56),
        "bc_swanson_alpha": eq.swanson(1.0) / MD_PER_DARCY,
        "bc_eq49_exponent": 2 * refit_power * np.sqrt(round(np.log(10), 1)),
        "bc_eq50_coefficient": eq.leverett_scaling(0.0, 1.0),
    }


def three_routes(
    bulk_volume: float, g: float, entry_pressure: float, dimension: float, ratio: float
) -> dict[str, float]:
    """Permeability of one Thomeer curve by Eqs. 15, 16 and 27, in mD."""
    pressure = entry_pressure * np.geomspace(1, 1e6, 20001)
    filled = eq.thomeer_curve(pressure, bulk_volume, g, entry_pressure)
    radius = eq.throat_radius(np.sqrt(pressure[1:] * pressure[:-1]))
    entry_radius = eq.throat_radius(entry_pressure)
    return {
        "tube sum": eq.tube_sum(radius, np.diff(filled), entry_radius, dimension, ratio),
        "Laplace": eq.buiting_clerke_laplace(pressure, filled, entry_pressure, dimension, ratio),
        "Bessel": eq.buiting_clerke_bessel(bulk_volume, g, entry_pressure, dimension, ratio),
    }


def system(plugs: pd.DataFrame, number: int = 1) -> tuple[pd.Series, pd.Series, pd.Series]:
    """Bv, G and Pd of one pore system."""
    return plugs[f"bv{number}"], plugs[f"g{number}"], plugs[f"pd{number}_psi"]


def fit_fractal_dimension(plugs: pd.DataFrame, length_ratio: float) -> float:
    """The D of Eq. 34 that fits log k best. Since ln k is linear in √D, there is a closed form."""
    volume, g, entry = system(plugs)
    at_zero = np.log(eq.buiting_clerke_approximate(volume, 0.0, entry, 1.0, length_ratio))
    per_root = round(derived_constants()["bc_eq33_exponent"], 2) * np.sqrt(g)  # as Eq. 34 has it
    root = (per_root * (at_zero - np.log(plugs["permeability_md"]))).sum() / (per_root**2).sum()
    if root <= 0:
        raise InputError("No fractal dimension fits these plugs. Lower length_ratio")
    return float(root**2)


def thomeer_plane(plugs: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """a and b of Eq. 39."""
    volume, g, entry = system(plugs)
    darcy = eq.buiting_clerke(volume, g, entry) / MD_PER_DARCY
    return np.log(g), np.log(darcy) - 2 * np.log(volume / entry)


def swanson_plane(plugs: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """a and b of Eq. 45."""
    darcy = eq.buiting_clerke(*system(plugs)) / MD_PER_DARCY
    return -np.log(eq.thomeer_apex(*system(plugs))), np.log(darcy)


def macropore_share(plugs: pd.DataFrame) -> pd.Series:
    """Percent of Eq. 35's permeability in the first system, for the plugs that have a second."""
    first, second = (eq.buiting_clerke(*system(plugs, number)) for number in (1, 2))
    return (100 * first / (first + second)).dropna()
