"""Writing results: safe CSV, and a folder that changes all at once or not at all."""

import contextlib
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TextIO

import numpy as np
import pandas as pd

from poreperm.errors import InputError

_AS_READ = ("depth", "porosity", "permeability_md", "formation_factor")


def write_csv(table: pd.DataFrame, target: Path | TextIO) -> None:
    """Write computed numbers to six digits. Text that would run as a formula gets an apostrophe."""
    written = {}
    for name, column in table.items():
        if pd.api.types.is_float_dtype(column):
            written[name] = _rounded(column, 12 if name in _AS_READ else 6)
        elif pd.api.types.is_numeric_dtype(column):
            written[name] = column
        else:
            risky = column.astype(str).str.startswith(("=", "+", "-", "@", "\t", "\r"), na=False)
            risky[risky] = ~column[risky].astype(str).str.fullmatch(r"[+-]\d*\.?\d+")
            written[name] = column.mask(risky, "'" + column[risky].astype(str))
    pd.DataFrame(written, columns=table.columns).to_csv(target, index=False, lineterminator="\n")


def _rounded(values: pd.Series, digits: int) -> pd.Series:
    magnitude = np.floor(np.log10(values.abs().where(values != 0, 1)))
    scale = 10 ** (digits - 1 - magnitude).clip(0, 300)
    return (values * scale).round() / scale


@contextlib.contextmanager
def staged(folder: Path, stale: Iterable[Path] = ()) -> Iterator[Path]:
    """Yield an empty folder. If all goes well its files move into `folder`, and `stale` ones go."""
    existed = folder.exists()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix=".unfinished-", dir=folder)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}. Give a folder that can be written") from None
    try:
        with scratch:
            new = Path(scratch.name).resolve() / "new"
            new.mkdir()
            yield new
            with uninterrupted():
                _swap(new, folder, stale)
    finally:
        if not existed and not any(folder.iterdir()):
            folder.rmdir()


def _swap(new: Path, folder: Path, stale: Iterable[Path]) -> None:
    incoming = {folder / f.relative_to(new): f for f in sorted(new.rglob("*")) if f.is_file()}
    for target in filter(Path.is_dir, incoming):
        raise InputError(f"{target}: a folder is in the way of a result. Move it")
    outgoing = sorted(filter(Path.exists, {*incoming, *stale}))
    moves = [(path, new.parent / str(number)) for number, path in enumerate(outgoing)]
    moves += [(source, target) for target, source in incoming.items()]
    for done, (source, target) in enumerate(moves):
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
        except OSError as error:
            for earlier_source, earlier_target in reversed(moves[:done]):
                earlier_target.replace(earlier_source)
            raise InputError(
                f"{error.filename}: {error.strerror}. Close or move it, or give another folder"
            ) from None


@contextlib.contextmanager
def uninterrupted() -> Iterator[list[int]]:
    """Let a step finish. The list receives the signals that came meanwhile."""
    held: list[int] = []
    on_main = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main else ()
    handlers = {number: signal.signal(number, lambda n, _: held.append(n)) for number in numbers}
    try:
        yield held
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
