"""Tables with one plug a row: routine measurements and Thomeer parameters."""

import numpy as np

from poreperm.errors import InputError
from poreperm.files import headers
from poreperm.files.columns import Column
from poreperm.files.options import (
    PLUG_ROLES,
    THOMEER_ROLES,
    Reading,
)
from poreperm.files.parts import Part
from poreperm.files.tables import Table, data_rows


def plug_table(table: Table, reading: Reading) -> Part:
    roles = [role for role in (*PLUG_ROLES, *THOMEER_ROLES) if role in table.candidates]
    if not {"g1", "pd1"} <= set(roles):
        roles = [role for role in roles if role in PLUG_ROLES]
    index = {role: table.pick(role, reading) for role in roles}
    if "g1" in index and "bv1" not in index and "bulk_volume" in table.candidates:
        index["bv1"] = table.pick("bulk_volume", reading)
    measured = [i for role, i in index.items() if role != "sample"]
    rows = data_rows(table, measured, index.get("sample"), reading.notes)
    part = Part(table.sheet)
    for role in filter(index.__contains__, PLUG_ROLES):
        part.add(role, table.column(index[role], rows), reading)
    if "g1" in index:
        _add_thomeer(part, {r: table.column(i, rows) for r, i in index.items()}, reading)
    if "sample" not in index:
        part.values["sample"] = np.arange(1, len(rows) + 1).astype(str).astype(object)
        part.taken["sample"], part.named = "numbered in order (see --column)", False
    return part


def _add_thomeer(part: Part, columns: dict[str, Column], reading: Reading) -> None:
    """Later systems that state no unit have that of the first: small values cannot tell."""
    for system in "123":
        names = [f"{name}{system}" for name in ("bv", "g", "pd")]
        missing = [name for name in names if name not in columns]
        if missing and len(missing) < 3:
            raise InputError(
                f"{part.sheet.place}: pore system {system} has no column for {missing[0]}. "
                f"Name it with --column {missing[0]}=HEADER"
            )
    for role in filter(columns.__contains__, THOMEER_ROLES):
        column, first = columns[role], role[:-1] + "1"
        like = {"bv": "bulk_volume", "pd": "pressure"}.get(role[:-1], "")
        if like and role != first and not headers.units_in(column.header, like):
            unit = part.units[first]
            part.add(role, column, Reading({}, {like: unit}, reading.decimal), like)
            part.taken[role] = f"{column.header!r} in {unit}"
        else:
            part.add(role, column, reading, like)
