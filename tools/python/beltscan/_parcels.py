"""Questions about parcels, answered from stored results."""

import json
import os
import warnings
from collections.abc import Iterable
from typing import Any

from . import _native
from ._batch import Path, _paths


def _rows(answer: tuple[list[str], list[str]]) -> list[dict[str, Any]]:
    rows, notes = answer
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return [json.loads(row) for row in rows]


def reconcile(
    manifest: Path, results: Path | Iterable[Path], *,
    column: str | int | None = None, pattern: str = "",
    repeat_after: float = 60,
) -> list[dict[str, Any]]:
    """Compares a manifest with results, as `beltscan reconcile` does.

    Gives a dict for each number, with the CSV's columns as its keys and
    None for an empty cell. `results` are files or folders. `column` is a
    name, or a position from 1. Faults in the manifest, and results that
    cannot be read, are given through `warnings`. Raises UsageError.
    """
    return _rows(_native.reconcile(
        _paths([manifest])[0], _paths(results),
        "" if column is None else str(column), os.fsencode(pattern),
        repeat_after))


def find(number: str, results: Path | Iterable[Path]) -> list[dict[str, Any]]:
    """Finds a number in results, as `beltscan find` does.

    Gives a dict for each symbol that matches: its keys in the program's
    JSON, with the `file` and the `page` of its frame, and the `results`
    that it stands in. Warns and raises as `reconcile` does.
    """
    if not isinstance(number, str):
        raise TypeError("a number is text, as it may begin with zeros")
    found, notes = _native.find(os.fsencode(number), _paths(results))
    frames = _rows(([frame for frame, _, _ in found], notes))
    return [
        {"file": os.fsdecode(file), "page": frame["page"], **symbol,
         "results": os.fsdecode(source)}
        for frame, (_, file, source) in zip(frames, found)
        for symbol in frame["symbols"]
    ]
