"""Decoding folders, archives and videos."""

import json
import operator
import os
import re
import weakref
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple, Self, TypeVar, Unpack

from . import _native
from ._errors import UsageError
from ._options import Options, native_options, settings_of
from ._results import Frame, Pass

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
Row = TypeVar("Row", bound=Frame)


class BatchOptions(Options, total=False):
    """The keyword arguments of a batch: those of `Options`, and these.

    threads       in all; by default every core that the process may use
    exclude       a glob, or several, of names or paths to leave out
    files_from    a file that lists more inputs, one a line
    shard         (I, N) or "I/N": the I-th of N parts, from 0
    """

    threads: int | None
    exclude: str | Iterable[str]
    files_from: Path | None
    shard: tuple[int, int] | str


class Skipped(NamedTuple):
    """How many files were no images, and the first hundred of them."""

    files: int
    names: list[str]


def _paths(paths: Path | Iterable[Path]) -> list[bytes]:
    if isinstance(paths, (str, bytes, os.PathLike)):
        return _paths([paths])
    encoded = [os.fsencode(path) for path in paths]
    if any(b"\0" in path for path in encoded):
        raise UsageError("a batch takes paths, and none holds a NUL; "
                         "for the bytes of an image, use decode")
    return encoded


def _shard(shard: Any) -> tuple[int, int]:
    text = "/".join(map(str, shard)) if isinstance(shard, tuple) else shard
    found = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", str(text))
    if not found:
        raise UsageError(f"a shard is (I, N) or 'I/N', not {shard!r}")
    return int(found[1]), int(found[2])


def _folder() -> bytes:
    try:
        return os.getcwdb()
    except FileNotFoundError:  # absolute paths need none
        return b""


class Batch(Iterator[Row]):
    """Results in the order of the inputs, decoded a few frames ahead.

    The work stops when it is closed, as by `with`, or no longer referred to.
    After Ctrl-C it can go on where it was. Relative paths start from the
    working directory in which it began. A forked process cannot go on with it.
    """

    def __init__(self, row: type[Row], inputs: Path | Iterable[Path],
                 options: Mapping[str, Any]) -> None:
        rest = dict(options)
        files_from, = _paths([rest.pop("files_from", None) or ""])
        threads = operator.index(rest.pop("threads", None) or 0)
        shard = _shard(rest.pop("shard", "0/1"))
        exclude = _paths(rest.pop("exclude", ()))
        self._row = row
        self._stream = _native.Stream(
            _paths(inputs), files_from, native_options(settings_of(rest)),
            max(-1, min(threads, 1 << 30)), shard, exclude, _folder(),
            row is Pass)
        self._taken = 0
        weakref.finalize(self, self._stream.close)

    def __next__(self) -> Row:
        while True:
            taken = self._taken
            result = self._stream.after(taken)
            if result is None:
                raise StopIteration
            text, paths = result
            names = {key: os.fsdecode(path) for key, path in paths.items()}
            row = self._row.from_dict(json.loads(text) | names)
            # Neither Ctrl-C nor another thread can come between these lines,
            # because they call nothing. So each result is given exactly once.
            if self._taken == taken:
                self._taken = taken + 1
                return row

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *raised: object) -> None:
        self.close()

    def close(self) -> None:
        """Stops the work. No more results follow."""
        self._stream.close()

    @property
    def skipped(self) -> Skipped:
        """The files that were passed over, once the last result has come."""
        files, names = self._stream.skipped()
        return Skipped(files, [os.fsdecode(name) for name in names])

    @property
    def warnings(self) -> list[str]:
        """What concerns no one result, once the last of them has come."""
        return self._stream.warnings()


def decode_batch(inputs: Path | Iterable[Path] = (),
                 **options: Unpack[BatchOptions]) -> Batch[Frame]:
    """Iterates over the frames of images, folders, archives and videos.

    The keyword arguments are those of `BatchOptions`. An input that cannot
    be read raises nothing: it is a frame whose status is "error", with the
    cause in `detail`.
    """
    return Batch(Frame, inputs, options)


def find_passes(inputs: Path | Iterable[Path] = (),
                **options: Unpack[BatchOptions]) -> Batch[Pass]:
    """As `decode_batch`, with one result for each symbol that went by."""
    return Batch(Pass, inputs, options)
