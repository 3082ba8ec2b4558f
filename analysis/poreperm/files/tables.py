"""Finding the table on a sheet: its header, its rows of data, and the role of each column."""

import re
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from poreperm.errors import InputError, count
from poreperm.files import headers
from poreperm.files.columns import Column
from poreperm.files.numbers import is_number, text_of
from poreperm.files.options import MERCURY_ROLES, Reading
from poreperm.files.sheets import Sheet

HEADER_ROWS = 200  # how far down a header is looked for
_SUMMARY = re.compile(
    r"(?i)\W*(grand |sub|(arith|geom|harm)\w*\.? )?(totals?|sum|average|avg|mean|median|min(imum)?"
    r"|max(imum)?|std?\.? ?dev\w*|standard deviation|count)\b[^\d]*"
)


class NoTableError(InputError):
    """A sheet holds nothing that looks like core data."""


@dataclass(frozen=True)
class Table:
    """A sheet's header and the columns that fit each role. Data begins at row `first`."""

    sheet: Sheet
    header_row: int
    first: int
    names: list[str]
    candidates: dict[str, list[int]]
    named: frozenset[str]

    @property
    def mercury_role(self) -> str | None:
        found = [role for role in MERCURY_ROLES if role in self.candidates]
        return min(found, key=lambda role: role not in self.named, default=None)

    @property
    def has_curve(self) -> bool:
        return "pressure" in self.candidates and self.mercury_role is not None

    @property
    def has_plugs(self) -> bool:
        found = self.candidates.keys()
        return bool(found & {"porosity", "permeability"}) or {"g1", "pd1"} <= found

    def column(self, index: int, rows: NDArray[np.intp]) -> Column:
        name = self.names[index] or f"column {index + 1}"
        return Column(self.sheet, name, self.sheet.cells[rows, index], rows)

    def pick(self, role: str, reading: Reading) -> int:
        """The plainest of a role's columns. Measurements that tie are the user's to choose from."""
        if role in self.named:
            reading.matched.add(role)
        found = self.candidates[role]
        oddness = [headers.oddness(self.names[index]) for index in found]
        best = found[int(np.argmin(oddness))]
        if len(found) > 1:
            listed = ", ".join(f"{self.names[i]!r} (column {i + 1})" for i in found)
            message = f"{self.sheet.place}: several columns could be {role}: {listed}. "
            if oddness.count(min(oddness)) > 1 and role not in ("sample", "depth"):
                raise InputError(message + f"Choose with --column {role}=HEADER or NUMBER")
            reading.notes.append(
                message + f"Took {self.names[best]!r}; --column {role}=HEADER takes another"
            )
        return best


def texts(sheet: Sheet, row: int) -> list[str]:
    return [" ".join(text_of(cell).split()) for cell in sheet.cells[row]]


def possible_tables(sheet: Sheet, reading: Reading) -> list[Table]:
    """A table for each row that could be a header, those with most roles first."""
    top = {row: texts(sheet, row) for row in range(min(len(sheet.cells), HEADER_ROWS))}
    filled = [row for row, cells in top.items() if any(cells)]
    tables = []
    for position, row in enumerate(filled):
        cells = [cell for cell in top[row] if cell]
        if len(cells) > 1 and not is_number(cells[0]) and not all(map(is_number, cells[1:])):
            below = [top[r] for r in filled[position + 1 : position + 3]]
            depth = _continuation(below)
            lines = [top[row], *below[:depth]]
            above = top.get(row - 1, [""] * len(top[row]))
            tables.append(_table(sheet, row, filled[position + depth] + 1, lines, above, reading))
    numeric = [row for row in filled if sum(map(is_number, top[row])) > 1]
    numbered = any(header.isdecimal() for header in reading.columns.values())
    if numeric and numbered and not any(t.header_row < numeric[0] for t in tables):
        blank = [""] * sheet.cells.shape[1]
        tables.insert(0, _table(sheet, numeric[0], numeric[0], [blank], blank, reading))
    return sorted(tables, key=lambda table: -len(table.candidates))


def _continuation(below: list[list[str]]) -> int:
    """How many of the next rows still belong to the header: up to the one with the units."""
    for depth, cells in enumerate(below, start=1):
        if any(map(is_number, cells)):
            break
        if any(headers.is_unit(cell) for cell in cells[1:] or cells if cell.upper() != "ND"):
            return depth
    return 0


def _table(
    sheet: Sheet, row: int, first: int, lines: list[list[str]], above: list[str], reading: Reading
) -> Table:
    names = [" ".join(filter(None, parts)) for parts in zip(*lines, strict=True)]
    candidates: dict[str, list[int]] = defaultdict(list)
    for index, name in enumerate(names):
        role = headers.role_of(name) or headers.role_of(lines[0][index])
        if not role and name and not headers.role_of(above[index]) and not is_number(name):
            role = headers.role_of(f"{above[index]} {name}")
        if role:
            candidates[role].append(index)

    named: dict[str, list[int]] = {}
    for role, wanted in reading.columns.items():
        if wanted.isdecimal():
            found = [int(wanted) - 1] if 1 <= int(wanted) <= len(names) else []
        else:
            found = _matching(wanted, names, lines[0])
        if found:
            named[role] = found
    claimed = {index for found in named.values() for index in found}
    free = {role: [i for i in found if i not in claimed] for role, found in candidates.items()}
    chosen = {role: found for role, found in free.items() if found} | named
    return Table(sheet, row, first, names, chosen, frozenset(named))


def _matching(wanted: str, names: list[str], first_line: list[str]) -> list[int]:
    """Columns with this header: exactly, or else up to case, punctuation and unit."""
    bare = [re.sub(r"[(\[].*", "", name) for name in names]
    for spellings in names, first_line, bare:
        for tidy in str.strip, headers.words:
            if found := [i for i, name in enumerate(spellings) if tidy(name) == tidy(wanted) != ""]:
                return found
    return []


def data_rows(
    table: Table, measured: list[int], sample: int | None, notes: list[str]
) -> NDArray[np.intp]:
    """The rows that hold data. Totals, footers and repeated headers are named in a note."""
    sheet = table.sheet
    body = sheet.cells[table.first :]
    has_number = np.zeros(len(body), dtype=bool)
    for index in sorted(measured):
        unsure = np.flatnonzero(~has_number)
        has_number[unsure] = _are_numbers(body[unsure, index])
    if not has_number.any():
        raise NoTableError(
            f"{sheet.place}: no numbers follow the header in row {table.header_row + 1}. "
            "Add the data, or name the columns with --column"
        )

    keep = has_number.copy()
    header = [texts(sheet, row) for row in range(table.header_row, table.first)]
    labels = [] if sample is None else body[has_number, sample][:1000]
    shapes = {_shape(text_of(label)) for label in labels}
    left_out = []
    for at in np.flatnonzero(~has_number & (body != "").any(axis=1)):
        cells = texts(sheet, table.first + int(at))
        label = "" if sample is None else cells[sample]
        codes = [cells[index] for index in measured if cells[index].strip("-–—=_")]
        keep[at] = cells not in header and bool(
            (label and (_shape(label) in shapes or re.fullmatch(r"\S*\d\S*", label)))
            or (len(codes) > 1 and max(map(len, codes)) < 10)
        )
        if any(cells) and not keep[at]:
            left_out.append(at)
    for index in {0, sample or 0}:
        words = (cell for cell in set(body[:, index]) if isinstance(cell, str))
        for word in filter(_SUMMARY.fullmatch, words):
            summary = np.flatnonzero(keep & (body[:, index] == word))
            keep[summary] = False
            left_out.extend(summary)
    if left_out:
        first = table.first + int(min(left_out))
        notes.append(
            f"{sheet.place}: {count(len(left_out), 'row')} of text or totals left out, the first "
            f"being row {first + 1} ({next(filter(None, texts(sheet, first)))[:40]!r})"
        )
    rows = table.first + np.flatnonzero(keep)
    if not rows.size:
        raise NoTableError(f"{sheet.place}: only totals follow the header. Add the measurements")
    _refuse_overflow(table, rows)
    return rows


def _are_numbers(cells: NDArray[np.object_]) -> NDArray[np.bool_]:
    try:
        return np.isfinite(cells.astype(float))
    except (TypeError, ValueError):
        known = {cell: is_number(cell) for cell in set(cells)}
        return np.array([known[cell] for cell in cells], dtype=bool)


def _shape(label: str) -> str:
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", label))


def _refuse_overflow(table: Table, rows: NDArray[np.intp]) -> None:
    """A number beyond the last header of a comma-separated file means that its row has slipped."""
    width = max((index + 1 for index, name in enumerate(table.names) if name), default=0)
    if table.sheet.delimiter in (",", " ", "  ") and 0 < width < len(table.names):
        beyond = _are_numbers(table.sheet.cells[rows, width])
        if beyond.any():
            raise InputError(
                f"{table.sheet.place}, row {rows[beyond.argmax()] + 1}: more values than headers. "
                "Give each column a header, and put numbers that hold a comma in quotes"
            )
