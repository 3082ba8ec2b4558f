"""What a user may say about a file: which column plays which role, and in which unit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from poreperm.errors import InputError

MEASURED_ROLES = (
    "depth",
    "porosity",
    "permeability",
    "formation_factor",
    "cementation_exponent",
    "throat_radius",
)
PLUG_ROLES = ("sample", *MEASURED_ROLES)
MERCURY_ROLES = ("mercury_saturation", "wetting_saturation", "bulk_volume", "intruded_volume")
CURVE_ROLES = ("pressure", *MERCURY_ROLES)
THOMEER_ROLES = tuple(f"{name}{system}" for system in "123" for name in ("bv", "g", "pd"))
ROLES = (*PLUG_ROLES, *CURVE_ROLES, *THOMEER_ROLES)

_SHARES = {"percent": 0.01, "fraction": 1.0}
_PSI_PER_KPA = 0.1450377377
#: For each role, the factor from each unit to the package's own.
UNITS = {
    "porosity": _SHARES,
    "mercury_saturation": _SHARES,
    "wetting_saturation": _SHARES,
    "bulk_volume": _SHARES,
    "permeability": {"mD": 1, "D": 1e3, "uD": 1e-3, "nD": 1e-6, "m2": 1.01325e15, "um2": 1013.25},
    "pressure": {
        "psi": 1.0,
        "bar": 100 * _PSI_PER_KPA,
        "kPa": _PSI_PER_KPA,
        "MPa": 1e3 * _PSI_PER_KPA,
        "Pa": 1e-3 * _PSI_PER_KPA,
        "atm": 101.325 * _PSI_PER_KPA,
    },
}


@dataclass
class Reading:
    """The options of one read, and the notes that it gathers."""

    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    notes: list[str] = field(default_factory=list)
    matched: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        for role in self.columns:
            if role not in ROLES:
                raise InputError(f"--column has no role {role!r}. Use one of {', '.join(ROLES)}")
        self.units = {role: _known_unit(role, unit) for role, unit in self.units.items()}
        if self.decimal not in (None, "point", "comma"):
            raise InputError(f"--decimal cannot be {self.decimal!r}. Use point or comma")


def _known_unit(role: str, unit: str) -> str:
    if role not in UNITS:
        raise InputError(f"--unit has no role {role!r}. Use one of {', '.join(UNITS)}")
    for known in UNITS[role]:
        if known.lower() == unit.lower():
            return known
    raise InputError(f"--unit {role} cannot be {unit!r}. Use one of {', '.join(UNITS[role])}")
