"""Keyword arguments as the library's options."""
from __future__ import annotations

import contextlib
import difflib
import functools
import numbers
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from . import _progress
from ._calls import Callback, call, make
from ._dates import period_text
from ._library import Handle, c, decode, doubles
from ._transfer import read_entries
from .errors import OptionError

# Options as the library reads them, which is also how they are stored.
Settings = dict[str, str]

SOLVING = ("solve", "steady")


@functools.lru_cache(maxsize=None)
def table() -> dict[str, Any]:
    """By topic and option, the `kind` and the `help`."""
    return read_entries(make("dsge_options_describe"))


def options(topic: str | None = None) -> pd.DataFrame:
    """Lists the options of one topic, such as "irf" or "sample", or of all of them."""
    if topic is not None and topic not in table():
        raise OptionError(f"there is no topic {topic!r}; there are {', '.join(table())}")
    rows = [(group, name, row["kind"], row["help"])
            for group in table() for name, row in table()[group].items()]
    listing = pd.DataFrame(rows, columns=["topic", "option", "kind", "help"])
    listing = listing.set_index(["topic", "option"])
    return listing if topic is None else listing.loc[topic]


def kinds(*topics: str) -> dict[str, str]:
    return {name: row["kind"] for topic in topics for name, row in table().get(topic, {}).items()}


def word(value: object) -> str:
    """One name, number, date or path as text."""
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, pd.Period):
        return period_text(value)
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value)).removesuffix(".0")
    if isinstance(value, (str, os.PathLike)):
        return os.fsdecode(value)
    raise OptionError(f"{value!r} is not a name, a number or a pandas Period")


def _items(value: Any) -> list[str]:
    if isinstance(value, (set, frozenset, Mapping)):
        raise OptionError(f"it takes a list, not a {type(value).__name__}")
    is_list = isinstance(value, Iterable) and not isinstance(value, str)
    return [word(item) for item in value] if is_list else [word(value)]


def _macro_value(value: object) -> str:
    """A text stands as it is, so that it may be any expression; in a list it is a string."""
    if not isinstance(value, (list, tuple)):
        return word(value)
    return "[" + ", ".join(f'"{item}"' if isinstance(item, str) else _macro_value(item)
                           for item in value) + "]"


def _group(name: str, shocks: object) -> str:
    quote = '"' if "'" in name else "'"
    return f"{quote}{name}{quote}: {', '.join(_items(shocks))}"


def _mapping_text(name: str, mapping: Mapping[str, Any]) -> str:
    if name == "defines":
        return "\n".join(f"{key}={_macro_value(value)}" for key, value in mapping.items())
    if name == "groups":
        return "; ".join(_group(key, value) for key, value in mapping.items())
    if name == "grid":
        return " ".join(f"{key}={':'.join(_items(value))}" for key, value in mapping.items())
    raise OptionError("it does not take a mapping")


def _text(name: str, kind: str, value: Any) -> str:
    if isinstance(value, Mapping):
        return _mapping_text(name, value)
    if kind == "numbers" and not isinstance(value, str):
        return " ".join(_items(doubles(value).ravel(order="F")))
    if kind == "names":
        return ", ".join(_items(value))
    return "\n".join(_items(value)) if name in ("defines", "include_path") else word(value)


def settings_of(keywords: Mapping[str, Any], *topics: str,
                reserved: Iterable[str] = ()) -> Settings:
    """Refuses a keyword that none of the topics has, or that the package itself sets."""
    known = kinds(*topics)
    for name in reserved:
        known.pop(name, None)
    settings = {}
    for name, value in keywords.items():
        if name not in known:
            close = difflib.get_close_matches(name, known, 1)
            advice = f"did you mean '{close[0]}'?" if close else f"it takes {', '.join(known)}"
            raise OptionError(f"this call has no use for the option '{name}'"
                              + (f"; {advice}" if known else ""))
        try:
            if value is not None:
                settings[name] = _text(name, known[name], value)
        except (TypeError, ValueError) as error:
            raise OptionError(f"option '{name}': {error}") from None
    return settings


def split(keywords: Mapping[str, Any], *topics: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The keywords that belong to the topics, and the others."""
    known = kinds(*topics)
    return ({name: value for name, value in keywords.items() if name in known},
            {name: value for name, value in keywords.items() if name not in known})


def handle_of(settings: Settings) -> Handle:
    handle = make("dsge_options_create")
    for name, text in settings.items():
        call("dsge_options_set_text", handle, name, text)
    return handle


def settings_in(handle: Handle, *topics: str) -> Settings:
    found = {name: c.dsge_options_get(handle, name) for name in kinds(*topics)}
    return {name: text for name, text in found.items() if text is not None}


@contextlib.contextmanager
def reporting(settings: Settings, progress: _progress.Progress) -> Iterator[Handle]:
    """Options for one long call. They always have a callback, which is how Ctrl-C gets in."""
    handle = handle_of(settings)
    report = _progress.reporter(progress)

    def relay(stage: bytes, done: float, total: float) -> bool:
        return report is not None and bool(report(decode(stage) or "", done, total))

    callback = Callback("progress_fn", relay)
    handle.callbacks = (callback,)
    call("dsge_options_set_progress", handle, callback.pointer, None)
    try:
        yield handle
    finally:
        _progress.close(report)


def analyze(name: str, handles: Iterable[object], keywords: Mapping[str, Any], *topics: str,
            base: Settings | None = None) -> dict[str, Any]:
    """Runs an analysis of the usual shape. Its own topic is its name less `dsge_`."""
    keywords = dict(keywords)
    progress = keywords.pop("progress", None)
    settings = {**(base or {}), **settings_of(keywords, name[len("dsge_"):], *topics)}
    with reporting(settings, progress) as handle:
        result = make(name, *handles, handle)
    return read_entries(result)
