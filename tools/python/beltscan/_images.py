"""Every kind of image as a buffer. Neither NumPy nor PIL is imported."""

import array
import os
import sys
from typing import Any, BinaryIO

from ._errors import ImageError

_LARGEST_FILE = 1 << 30
_MOST_PIXELS = 1 << 28
_PLAIN_MODES = ("L", "LA", "RGB", "RGBA")


def content_of(file: BinaryIO, size: int = 0) -> memoryview:
    """Reads to the end. `size` is how much to expect."""
    parts: list[bytes] = []
    total = 0
    while max(size, total) <= _LARGEST_FILE:
        part = file.read(max(size - total, 1 << 16))
        if not isinstance(part, bytes):
            raise TypeError("an image file must be opened as binary")
        if not part:
            return memoryview(b"".join(parts))
        parts.append(part)
        total += len(part)
    raise ImageError("the file is larger than the limit of 1 GiB")


def _read_path(path: str) -> memoryview:
    with open(path, "rb", buffering=0) as file:
        return content_of(file, os.fstat(file.fileno()).st_size)


def _pixels_of_pil(image: Any) -> memoryview:
    if not 0 < image.width * image.height <= _MOST_PIXELS:
        raise ImageError(f"an image has from 1 to {_MOST_PIXELS} pixels, "
                         f"not {image.width} x {image.height}")
    if image.mode == "F":
        raise TypeError("the image has floats; convert it to 8 or 16 bits")
    if image.mode.startswith("I"):
        deep = image.convert("I;16") if image.mode == "I" else image
        samples = array.array("H", deep.tobytes())
        if deep.mode.endswith("B") != (sys.byteorder == "big"):
            samples.byteswap()
        return memoryview(samples).cast("B").cast("H", image.size[::-1])
    if "transparency" in image.info or image.mode == "PA":
        image = image.convert("RGBA")
    elif image.mode not in _PLAIN_MODES:
        image = image.convert("L" if image.mode == "1" else "RGB")
    shape = (image.height, image.width, len(image.getbands()))
    return memoryview(image.tobytes()).cast("B", shape)


def _checked_array(view: memoryview) -> memoryview:
    if view.ndim not in (2, 3):
        raise ImageError("an image's shape is (height, width) or "
                         f"(height, width, channels), not {view.shape}")
    if view.format == "?" and 0 < view.nbytes <= 4 * _MOST_PIXELS:
        white_where_true = b"\0" + b"\xff" * 255
        pixels = view.tobytes().translate(white_where_true)
        return memoryview(pixels).cast("B", view.shape or ())
    return view


def buffer_of(image: Any) -> memoryview:
    """Pixels in two or three dimensions, or a file's bytes in one."""
    if isinstance(image, str):
        return _read_path(image)
    if hasattr(image, "getbands"):
        return _pixels_of_pil(image)
    if hasattr(image, "read"):
        return content_of(image)
    try:
        view = memoryview(image)
    except TypeError:
        raise TypeError("an image is an array, a PIL image, bytes or a path, "
                        f"not {type(image).__name__}") from None
    if view.ndim == 1 and view.itemsize == 1:
        return view if view.contiguous else memoryview(view.tobytes())
    view = _checked_array(view)
    if view.format.lstrip("@=<>!") not in ("B", "H"):
        kind = getattr(image, "dtype", view.format)
        raise TypeError(f"the array holds {kind}; scale it to uint8 or uint16")
    return view


def is_big_endian(view: memoryview) -> bool:
    order = view.format[0]
    return order in ">!" or (order != "<" and sys.byteorder == "big")
