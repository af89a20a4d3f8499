"""Reads linear barcodes in images, folders, archives and videos.

    frame = beltscan.decode("label.jpg")
    for frame in beltscan.decode_batch(["night.tar"], threads=8):
        print(frame.file, [symbol.text for symbol in frame.symbols])
"""

from . import _native
from ._batch import Batch, BatchOptions, Skipped, decode_batch, find_passes
from ._decode import decode
from ._errors import Error, ImageError, UsageError
from ._options import Options
from ._parcels import find, reconcile
from ._results import Field, Frame, Pass, Symbol, Tracking, Unread

__version__: str = _native.version

__all__ = [
    "Batch", "BatchOptions", "Error", "Field", "Frame", "ImageError",
    "Options", "Pass", "Skipped", "Symbol", "Tracking", "Unread",
    "UsageError", "decode", "decode_batch", "find", "find_passes",
    "reconcile",
]
