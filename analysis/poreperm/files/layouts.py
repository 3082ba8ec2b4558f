"""Telling the layouts of a sheet apart."""

from pathlib import Path

from poreperm.errors import count
from poreperm.files.curve_columns import curves_in_columns, side_by_side, under_a_pressure_label
from poreperm.files.curve_rows import bare_curve, curves_in_rows
from poreperm.files.options import (
    MERCURY_ROLES,
    Reading,
)
from poreperm.files.parts import Part
from poreperm.files.plug_rows import plug_table
from poreperm.files.sheets import Sheet
from poreperm.files.tables import Table, possible_tables


def read_sheet(sheet: Sheet, reading: Reading, only_sheet: bool) -> Part:
    """Recognise a sheet's layout and read it."""
    name = Path(sheet.file).stem if only_sheet else sheet.name
    tables = possible_tables(sheet, reading)
    curve = next((t for t in tables if t.has_curve and not _one_row_a_plug(t)), None)
    plugs = next((t for t in tables if t.has_plugs), None)
    if curve and (pairs := side_by_side(curve)):
        part = curves_in_columns(curve, pairs, curve.mercury_role, reading)
    elif curve:
        part = curves_in_rows(curve, name, reading)
    elif wide := under_a_pressure_label(sheet, plugs):
        part = curves_in_columns(*wide, None, reading)
    elif plugs:
        part = plug_table(plugs, reading)
    else:
        part = bare_curve(sheet, tables, name, reading)
    size = count(len(part), "curve" if part.curves else "plug")
    taken = "; ".join(f"{role} = {phrase}" for role, phrase in part.taken.items())
    reading.notes.append(f"{sheet.place}: read {size}. {taken}")
    return part


def _one_row_a_plug(table: Table) -> bool:
    """Whether pressure and saturation are just further measurements on each plug."""
    if not table.has_plugs or table.named & {"pressure", *MERCURY_ROLES}:
        return False
    role = next(r for r in ("sample", "porosity", "permeability", "pd1") if r in table.candidates)
    cells = table.sheet.cells[table.first :, table.candidates[role][0]][:200]
    return len(set(cells)) > len(cells) / 2
