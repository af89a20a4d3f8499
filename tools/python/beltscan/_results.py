"""Results, with the names and the values of the program's JSON."""

from dataclasses import dataclass, fields, is_dataclass
from typing import Any, Self, cast

from . import _native

Corners = list[list[int]]


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return value.to_dict()
    return [_plain(x) for x in value] if isinstance(value, list) else value


class _Result:
    __slots__ = ()

    def to_dict(self) -> dict[str, Any]:
        """Dicts, lists, text and numbers, under the JSON's keys."""
        return {f.name: _plain(getattr(self, f.name)) for f in fields(self)}


@dataclass(slots=True)
class Field(_Result):
    """A part of GS1 data or of a profile, such as (00) and its SSCC."""

    id: str
    title: str
    value: str


@dataclass(slots=True)
class Tracking(_Result):
    """A carrier's tracking number, as people type it."""

    carrier: str
    number: str
    shipper: str | None


@dataclass(slots=True)
class Symbol(_Result):
    """A symbol that was read.

    `text` is for people, and `raw` as a scanner sends it. `corners` are
    [x, y] pairs, clockwise from the symbol's own top left. `confidence`
    orders reads, and is not a probability. `risk` is the estimated
    probability that the text is wrong; earlier releases' results have None.
    """

    symbology: str
    text: str
    raw: str
    aim_id: str
    fields: list[Field]
    profile: str | None
    addon: str | None
    flags: list[str]
    corners: Corners
    angle: float
    module_px: float
    confidence: float
    tracking: Tracking | None = None
    risk: float | None = None


def _symbol(one: dict[str, Any]) -> Symbol:
    lists: dict[str, Any] = {"fields": [Field(**f) for f in one["fields"]]}
    symbol = Symbol(**one | lists)
    if "tracking" not in one:
        # Earlier releases wrote none, and it follows from the text.
        parts = _native.tracking_of(symbol.symbology, symbol.text)
        symbol.tracking = Tracking(*parts) if parts else None
    elif one["tracking"]:
        symbol.tracking = Tracking(**one["tracking"])
    return symbol


@dataclass(slots=True)
class Unread(_Result):
    """Something like a symbol that was seen and not read, and why."""

    corners: Corners
    reason: str


@dataclass(slots=True)
class Frame(_Result):
    """What one image, or one page of a file or a video, gave.

    `status` is "ok", "no-read", "no-code" or "error". `detail` holds an
    error or a warning. `time` is in seconds from the start of a video.
    """

    file: str
    page: int
    status: str
    width: int
    height: int
    symbols: list[Symbol]
    unread: list[Unread]
    detail: str | None
    time: float | None = None

    @classmethod
    def from_dict(cls, frame: dict[str, Any]) -> Self:
        """From `to_dict`, or from a frame or a pass of the program's JSON."""
        if cls is Frame and "frames_seen" in frame:
            return cast(Self, Pass.from_dict(frame))
        symbols = [_symbol(one) for one in frame["symbols"]]
        unread = [Unread(**one) for one in frame["unread"]]
        lists: dict[str, Any] = {"symbols": symbols, "unread": unread}
        return cls(**frame | lists)

    def to_dict(self) -> dict[str, Any]:
        """Dicts, lists, text and numbers, under the JSON's keys."""
        frame = _Result.to_dict(self)
        if self.time is None:
            del frame["time"]
        return frame


@dataclass(slots=True, kw_only=True)
class Pass(Frame):
    """A symbol that went by: its best sighting, and from when to when."""

    first_file: str
    first_page: int
    first_time: float | None
    last_file: str
    last_page: int
    last_time: float | None
    frames_seen: int
    frames_read: int
