"""Between the library's dates and pandas'."""
from __future__ import annotations

import re
from typing import Sequence

import pandas as pd

from .errors import DataError

_FREQUENCIES = {"Q-DEC": "quarterly", "M": "monthly", "A-DEC": "annual", "Y-DEC": "annual"}


def frequency_of(periods: pd.Period | pd.PeriodIndex) -> str:
    """The library's name for a frequency. Fiscal periods would be taken for calendar ones."""
    if periods.freqstr not in _FREQUENCIES:
        raise DataError(f"periods of frequency {periods.freqstr} are not calendar months, quarters "
                        "or years; convert them, or drop the dates with reset_index(drop=True)")
    return _FREQUENCIES[periods.freqstr]


def period_text(period: pd.Period) -> str:
    within = {"quarterly": f"Q{period.quarter}", "monthly": f"M{period.month}", "annual": ""}
    return f"{period.year:04d}{within[frequency_of(period)]}"


def period_of(text: str) -> pd.Period | None:
    match = re.fullmatch(r"(\d{4})(?:([QM])(\d\d?))?", text)
    if match is None:
        return None
    if match[2] == "Q":
        return pd.Period(year=int(match[1]), quarter=int(match[3]), freq="Q")
    return pd.Period(year=int(match[1]), month=int(match[3] or 12), freq=match[2] or "Y")


def period_index(labels: Sequence[str], name: str) -> pd.PeriodIndex | None:
    """The periods that the library's labels stand for, or None if they are not a run of dates."""
    first = period_of(labels[0]) if labels else None
    if first is None:
        return None
    index = pd.period_range(first, periods=len(labels), name=name)
    return index if index[-1] == period_of(labels[-1]) else None
