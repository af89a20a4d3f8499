"""The program's options, as keyword arguments."""

from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any, Literal, TypedDict

from . import _native
from ._errors import UsageError

Settings = tuple[tuple[str, Any], ...]

_LISTS = ("symbologies", "length", "check")
_FLAGS = ("full_ascii", "telepen_numeric", "join_appended", "skim", "repair")
_CHOICES = {  # in the order of the library's enumerations
    "polarity": ("dark", "light", "both"),
    "effort": ("fast", "normal", "max"),
}


class Options(TypedDict, total=False):
    """The keyword arguments that say how to read, as the program has them.

    symbologies      names and profiles: "default,msi" or ["code128", "itf"]
    length, check    a rule, or several: "itf=10-14", ["code39", "msi=mod11"]
    polarity         the bars' colour: "dark" (the default), "light", "both"
    effort           "fast", "normal" (the default) or "max"
    max_risk         refuse a reading that is more likely than this to be wrong
    full_ascii, telepen_numeric, join_appended      False unless given
    skim, repair                                    True unless given
    """

    symbologies: str | Iterable[str]
    length: str | Iterable[str]
    check: str | Iterable[str]
    polarity: Literal["dark", "light", "both"]
    effort: Literal["fast", "normal", "max"]
    full_ascii: bool
    telepen_numeric: bool
    join_appended: bool
    skim: bool
    repair: bool
    max_risk: float


def _texts(name: str, value: Any) -> tuple[str, ...]:
    is_list = isinstance(value, Iterable) and not isinstance(
        value, (str, Mapping))
    texts = tuple(value) if is_list else (value,)
    if not all(isinstance(text, str) for text in texts):
        raise TypeError(f"{name} takes text or a list of texts, not {value!r}")
    return texts


def _checked(name: str, value: Any) -> Any:
    if name in _LISTS:
        return _texts(name, value)
    if name in _CHOICES:
        if value not in _CHOICES[name]:
            known = ", ".join(_CHOICES[name])
            raise UsageError(f"{name} is one of {known}, not {value!r}")
        return _CHOICES[name].index(value)
    if name == "max_risk":
        if isinstance(value, bool) or not isinstance(value, Real):
            raise TypeError(f"max_risk is a number, not {value!r}")
        if not 0 <= float(value) <= 1:
            raise UsageError(f"max_risk is from 0 to 1, not {value!r}")
        return float(value)
    if name not in _FLAGS:
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"there is no option {name!r}; there are {known}")
    if value not in (True, False):
        raise TypeError(f"{name} is True or False, not {value!r}")
    return bool(value)


def settings_of(options: Mapping[str, Any]) -> Settings:
    """The options, checked, in a form that can be a key."""
    return tuple([(key, _checked(key, x)) for key, x in options.items()])


def native_options(settings: Settings) -> _native.Options:
    options = _native.Options()
    for name, value in settings:
        if name in _FLAGS or name == "max_risk":
            setattr(options, name, value)
        elif name == "symbologies":
            options.set_symbologies(",".join(value))
        else:
            for one in value if name in _LISTS else [value]:
                getattr(options, f"set_{name}")(one)
    return options
