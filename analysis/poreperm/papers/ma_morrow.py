"""Ma and Morrow's worked examples, and the groups and bins of their correlations."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from poreperm import equations as eq
from poreperm.equations._arguments import PSI_PER_BAR
from poreperm.errors import InputError


def three_pores(body_to_throat: float, body_share: float) -> pd.DataFrame:
    """The systems of Fig. 1: a tube of 1 µm in a cell of 10, and two with a pore body.

    (b) has the tube's porosity and (c) its permeability, which go as d² and d⁴.
    """
    if body_to_throat < 1:
        raise InputError(f"body_to_throat = {body_to_throat:g} makes no throat. Give 1 or more")
    cell = 10.0
    tube, trial = (1.0, 1.0, body_share, cell), (1 / body_to_throat, 1.0, body_share, cell)
    body = np.array(
        [
            1.0,
            (eq.series_porosity(*tube) / eq.series_porosity(*trial)) ** (1 / 2),
            (eq.series_permeability(*tube) / eq.series_permeability(*trial)) ** (1 / 4),
        ]
    )
    if body.max() > cell:
        raise InputError(
            f"body_to_throat = {body_to_throat:g} makes a pore wider than its cell. Give less"
        )
    throat = body / [1, body_to_throat, body_to_throat]
    columns = {
        "throat_um": throat,
        "body_um": body,
        "porosity": eq.series_porosity(throat, body, body_share, cell),
        "permeability_md": eq.series_permeability(throat, body, body_share, cell),
        "body_porosity_share": body_share * body**2 / cell**2,
    }
    table = pd.DataFrame(columns, index=["a", "b", "c"])
    return table.assign(body_porosity_share=table["body_porosity_share"] / table["porosity"])


def cylinder_length(diameter: float, length: float) -> float:
    """Lc,s of a plug with all faces open, in µm."""
    end, mantle = np.pi * diameter**2 / 4, np.pi * diameter * length
    areas, distances = np.array([2 * end, mantle]), np.array([length, diameter]) / 2
    return eq.characteristic_length(end * length, areas, distances)


def cube_length(side: float, one_face: bool = False) -> float:
    """Lc,s of a cube with all faces open, or only one, in µm."""
    area, distance = (side**2, side) if one_face else (6 * side**2, side / 2)
    return eq.characteristic_length(side**3, area, distance)


def with_groups(plugs: pd.DataFrame) -> pd.DataFrame:
    """Add the paper's G, its threshold pressure in bar, and the groups of its Fig. 7."""
    g = eq.structure_factor(plugs["g1"])
    porosity, entry = plugs["porosity"], plugs["pd1_psi"]
    return plugs.assign(
        structure_factor=g,
        threshold_bar=entry / PSI_PER_BAR,
        katz_thompson_group=porosity / entry,
        thomeer_group=eq.thomeer_group(porosity, g, entry),
        swanson_group=eq.thomeer_apex(porosity, plugs["g1"], entry),
    )


def bins(
    plugs: pd.DataFrame, column: str, symbol: str, cuts: Sequence[float]
) -> Iterator[tuple[str, pd.DataFrame]]:
    """The plugs below, between and above the cuts. A value on a cut goes to the upper bin."""
    for low, high in itertools.pairwise([0, *cuts, np.inf]):
        name = f"{symbol} ≥ {low:g}" if high == np.inf else f"{low:g} ≤ {symbol} < {high:g}"
        yield name.removeprefix("0 ≤ "), plugs[plugs[column].between(low, high, inclusive="left")]
