"""From a file's bytes to grids of cells. Nothing is interpreted yet."""

import codecs
import csv
import io
import itertools
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from python_calamine import CalamineError, CalamineWorkbook

from poreperm.errors import InputError
from poreperm.files.numbers import decimal_marks, is_number

Cells: TypeAlias = NDArray[np.object_]

MAX_BYTES = 250_000_000  # of a file, and of what a workbook unpacks to
MAX_CELLS = 50_000_000
_BLOCK_ROWS = 20_000
_SAVE_AGAIN = "Save it again as CSV or XLSX"


@dataclass(frozen=True)
class Sheet:
    """A grid of text and numbers, in which an empty cell is ''."""

    file: str
    cells: Cells
    name: str = ""
    delimiter: str = ""

    @property
    def place(self) -> str:
        return f"{self.file}, sheet {self.name!r}" if self.name else self.file

    @cached_property
    def decimal_marks(self) -> set[str]:
        """The decimal marks that its text shows beyond doubt."""
        return decimal_marks(self.cells[:2000].ravel())


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size <= MAX_BYTES:
            with path.open("rb") as file:
                if len(data := file.read(MAX_BYTES + 1)) <= MAX_BYTES:
                    return data
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Give the path of a data file") from None
    raise InputError(f"{path}: the file is over the limit of {MAX_BYTES // 10**6} MB. Split it")


def load(file: str, data: bytes, encoding: str | None, notes: list[str]) -> list[Sheet]:
    """Return the sheets that hold anything. The content decides the format, not the name."""
    if data.startswith(b"PK\x03\x04"):
        _check_unpacked_size(file, data)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        sheets = _workbook(file, data)
    else:
        sheets = _delimited(file, _decode(file, data, encoding, notes))
    if not sheets:
        raise InputError(f"{file}: the file is empty. Give a table of plugs or a mercury curve")
    return sheets


def from_frame(name: str, frame: pd.DataFrame) -> Sheet:
    body = frame.astype(object).where(frame.notna(), "").to_numpy()
    return Sheet(name, np.vstack([np.array([str(c) for c in frame.columns], dtype=object), body]))


def _check_cells(file: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise InputError(
            f"{file}: a sheet spans {rows:,} rows by {columns:,} columns, over the limit of "
            f"{MAX_CELLS:,} cells. Delete stray cells far from the table, or split the file"
        )


def _check_unpacked_size(file: str, data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise InputError(
                    f"{file}: the workbook unpacks to more than the limit of "
                    f"{MAX_BYTES // 10**6} MB. Save the sheet as CSV, or split it"
                )
            for member in archive.infolist():
                with archive.open(member) as part:  # fails if the stated size is untrue
                    xml = part.read(member.file_size + 1)
                if "worksheets/" in member.filename:
                    _check_cells(file, *_extent(xml))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError) as error:
        raise InputError(f"{file}: the workbook is damaged ({error}). {_SAVE_AGAIN}") from None


def _extent(xml: bytes) -> tuple[int, int]:
    """Last row and column with content: the reader would allocate the whole rectangle."""
    rows, last = 0, b""
    for match in re.finditer(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>', xml):
        rows = max(rows, int(match[2]))
        last = max(last, match[1].rjust(3))
    return rows, sum((letter - 64) * 26**i for i, letter in enumerate(last.strip()[::-1]))


def _workbook(file: str, data: bytes) -> list[Sheet]:
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {
            name: book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            for name in book.sheet_names
        }
    except BaseException as error:
        # A panic in the compiled reader arrives as an exception class that cannot be imported.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise InputError(
            f"{file}: not a readable workbook ({error}). {_SAVE_AGAIN}, without a password"
        ) from None
    return [Sheet(file, _grid(rows), name) for name, rows in grids.items() if rows]


def _grid(rows: list[list[Any]]) -> Cells:
    width = max(map(len, rows))
    for row in rows:
        if len(row) < width:
            row.extend([""] * (width - len(row)))
    return np.array(rows, dtype=object)


def _decode(file: str, data: bytes, encoding: str | None, notes: list[str]) -> str:
    head = data[:400]
    if encoding:
        candidates = [encoding]
    elif head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        candidates = ["utf-32"]
    elif head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        candidates = ["utf-16"]
    elif head.count(0) > len(head) / 4:
        candidates = ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    else:
        candidates = ["utf-8", "cp1252", "latin-1"]  # digits and ASCII are alike in all code pages
    for candidate in candidates:
        try:
            text = data.decode(candidate).replace("\ufeff", "").rstrip("\x1a")
        except UnicodeError:
            continue
        except LookupError:
            raise InputError(f"--encoding {candidate!r} is unknown. Try cp1252 or utf-16") from None
        if re.match(r"%PDF|\s*<(\?xml|html|!DOC)", text):
            raise InputError(f"{file}: a PDF, HTML or XML document, not a table. {_SAVE_AGAIN}")
        if control := re.search(r"[\x00-\x08]", text[:4096]):
            raise InputError(
                f"{file}, row {text.count(chr(10), 0, control.start()) + 1}: the control character "
                f"{control[0]!r} shows that this is not a workbook or a text table. {_SAVE_AGAIN}"
            )
        if candidate != candidates[0]:
            notes.append(
                f"{file}: not UTF-8, so read as {candidate}. If names look wrong, give the code "
                "page, as in --encoding cp1251"
            )
        return text
    raise InputError(f"{file}: the text is not {candidate}. {_SAVE_AGAIN}, or give --encoding")


def _split(lines: Iterable[str], delimiter: str, strict: bool = False) -> Iterator[list[str]]:
    if delimiter.isspace() and delimiter != "\t":
        gap = re.compile(r"\s{2,}" if delimiter == "  " else r"\s+(?![\s(\[])")
        return (gap.split(line.strip()) for line in lines)
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _delimiter(lines: list[str]) -> str:
    """Take the delimiter that cuts the most lines into clean numbers."""

    @cache
    def merit(delimiter: str) -> tuple[int, float, int]:
        rows = [[cell for cell in row if cell.strip()] for row in _split(lines, delimiter)]
        numbers = [sum(map(is_number, row)) if len(row) > 1 else 0 for row in rows]
        cells = sum(map(len, rows))
        return sum(n > 0 for n in numbers), sum(numbers) / max(1, cells), cells

    marks = max(["\t", ";", "|", ","], key=merit)
    spaces = max(["  ", " "], key=merit)
    (marked_rows, marked_share, _), (spaced_rows, spaced_share, _) = merit(marks), merit(spaces)
    if spaced_rows > 2 * marked_rows or (marks == "," and spaced_share > max(marked_share, 0.7)):
        return spaces
    return marks


def _delimited(file: str, text: str) -> list[Sheet]:
    if not text.strip():
        return []
    lines = io.TextIOWrapper(io.BytesIO(text.encode(errors="replace")), encoding="utf-8")
    blocks: list[Cells] = []
    rows: list[list[str]] = []
    height = width = 0
    try:
        declared = re.match(r'"?sep=([,;|\t])', text)
        delimiter = declared[1] if declared else _delimiter(list(itertools.islice(lines, 300)))
        lines.seek(0)
        reader = _split(lines, delimiter, strict=True)
        for first in reader:
            rows.append(first)
            rows.extend(itertools.islice(reader, _BLOCK_ROWS))
            height, width = height + len(rows), max(width, *map(len, rows))
            _check_cells(file, height, width)
            # Equal cells share one string: stacked curves repeat nearly all of theirs.
            grid = _grid(rows)
            codes, distinct = pd.factorize(grid.ravel())
            blocks.append(distinct[codes].reshape(grid.shape))
            rows.clear()
    except csv.Error as error:
        raise InputError(
            f"{file}, row {height + len(rows) + 1}: {error}. Check the quotation marks in this row"
        ) from None
    cells = np.vstack(
        [np.hstack([b, np.full((len(b), width - b.shape[1]), "", dtype=object)]) for b in blocks]
    )
    return [Sheet(file, cells, delimiter=delimiter)]
