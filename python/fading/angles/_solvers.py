# SPDX-License-Identifier: GPL-3.0-or-later
"""The headings that the field solvers HFSS and CST give to a far field."""

import re

from .._text.numbers import plain_text

_HFSS = re.compile(
    r"(?:(dB\w*|mag|abs|normalize) ?\()?(?:Realized|System)?(Gain|Dir|rE)"
    r"(Total|Phi|Theta|[LR]HCP|L3[XY]|CoPolar)\)? ?(?:\[(\w*)\])?(?: - .*)?",
    re.IGNORECASE,
)
_CST = re.compile(r"Abs ?\((Dir\.?|Gain|Grlz|[EHPV]) ?\) ?\[(.*)\]", re.IGNORECASE)
_CST_PADDED = re.compile(
    r"\b(Theta|Phi|Ax\.Ratio|(Abs|Phase) ?\([\w. ]{1,12}\)) {0,8}\[[\w./^ ]{0,12}\]", re.IGNORECASE
)
_FIXED = re.compile(r"\] - ((?:[\w$]{1,40}='[^'\n]{0,40}' ?)+)")


def without_padding(text: str) -> str:
    """CST pads its headings inside with spaces, which also separate them."""
    is_cst = "abs(" in text.lower()
    return _CST_PADDED.sub(lambda match: match[0].replace(" ", ""), text) if is_cst else text


def cuts(text: str) -> list[str]:
    """What is fixed for each of HFSS's columns, such as Freq='60GHz' Phi='90deg'."""
    return list(dict.fromkeys(map(str.strip, _FIXED.findall(text))))


def translate(text: str, *, has_total: bool) -> str:
    """The heading in ordinary words. One polarisation counts only in a file with no total."""
    heading = plain_text(text)
    if (hfss := _HFSS.fullmatch(heading)) and (hfss[3].lower() == "total" or not has_total):
        unit, is_field = f"{hfss[1]} {hfss[4]}", hfss[2].lower() == "re"
    elif cst := _CST.fullmatch(heading):
        unit, is_field = cst[2], cst[1].upper() in "EHV"
    else:
        return text
    if "db" in unit.lower():
        return "gain_db"
    return "amplitude_linear" if is_field else "power_linear"
