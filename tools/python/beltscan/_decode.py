"""Decoding one image."""

import json
import os
import threading
from functools import lru_cache
from typing import Any, Unpack

from . import _native
from ._errors import ImageError
from ._images import buffer_of, is_big_endian
from ._options import Options, Settings, native_options, settings_of
from ._results import Frame


def _new_decoder(settings: Settings) -> _native.Decoder:
    return _native.Decoder(native_options(settings))


class _Decoders(threading.local):
    """Each thread's own, which keep their buffers from call to call."""

    def __init__(self) -> None:
        self.get = lru_cache(maxsize=4)(_new_decoder)


_decoders = _Decoders()


def _decode(image: Any, decoder: _native.Decoder) -> Frame:
    view = buffer_of(image)
    if view.ndim == 1:
        result = decoder.decode_file(view)
    else:
        result = decoder.decode_pixels(view, is_big_endian(view))
    frame = Frame.from_dict(json.loads(result))
    if frame.status == "error":
        raise ImageError(frame.detail)
    return frame


def decode(image: Any, **options: Unpack[Options]) -> Frame:
    """Reads the symbols in one image.

    `image` is a path, a binary file, the bytes of an image file, a PIL image,
    or an array of uint8, uint16 or bool, shaped (height, width) or (height,
    width, channels). Colour is RGB or RGBA, and OpenCV's order reads too.
    Grey uint8 rows are not copied.
    The keyword arguments are those of `Options`. Other threads run meanwhile.

    Raises ImageError for an image that cannot be read, OSError for a file
    that cannot be opened, and UsageError or TypeError for a wrong argument.
    """
    decoder = _decoders.get(settings_of(options))
    if not isinstance(image, (str, os.PathLike)):
        return _decode(image, decoder)
    path = os.fsdecode(image)
    try:
        frame = _decode(path, decoder)
    except ImageError as error:
        raise ImageError(f"{path!r}: {error}") from None
    frame.file = path
    return frame
