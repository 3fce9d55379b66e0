# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads one plane of an antenna pattern in the MSI Planet format."""

import re
from pathlib import Path

import numpy as np

from .._base.checks import FloatArray
from .._text.numbers import is_number, number, plain_text
from .._text.rows import without_comment_mark
from .._text.text import fault

PLANES = ("horizontal", "vertical")

# Up to two numbers may follow, of which the first counts the rows.
_BLOCK = re.compile(
    r"(horizontal|vertical)(?:[\s:;,]+([0-9]{1,9})(?:\.0*)?(?:\s+[-0-9.]+)?)?[\s:;,]*",
    re.IGNORECASE,
)


def is_msi(text: str) -> bool:
    return any(_BLOCK.fullmatch(line) for line in _lines(text))


def read(path: Path, text: str, plane: str) -> tuple[list[int], FloatArray, FloatArray]:
    """The plane's line numbers, angles and powers in dB."""
    lines = _lines(text)
    blocks = [(at, match) for at, line in enumerate(lines, 1) if (match := _BLOCK.fullmatch(line))]
    chosen = [(at, match) for at, match in blocks if match[1].lower() == plane]
    if not chosen:
        raise fault(path, None, f"there is no {plane.upper()} block")
    if len(chosen) > 1:
        cause = f"a second {plane.upper()} block starts here: keep one pattern in a file"
        raise fault(path, chosen[1][0], cause)
    start, heading = chosen[0]
    end = next((at - 1 for at, _ in blocks if at > start), len(lines))
    filled = [
        (at, line)
        for at, line in enumerate(lines[start:end], start + 1)
        if line.strip(",; \t") and without_comment_mark(line) is None
    ]
    # Keys such as COMMENT may follow the rows.
    while filled and re.match("[A-Za-z_]{4}", filled[-1][1]):
        filled.pop()
    rows = np.array([_row(path, at, line) for at, line in filled]).reshape(-1, 2)
    if not filled or (heading[2] and not _has_rows(rows[:, 0], int(heading[2]))):
        cause = f"{lines[start - 1]!r} is followed by {len(rows)} rows"
        raise fault(path, start, f"{cause}: the file is cut short, or the count is wrong")
    numbers, losses_db = [at for at, _ in filled], rows[:, 1]
    return numbers, rows[:, 0], _powers_db(path, numbers, losses_db)


def _lines(text: str) -> list[str]:
    """A spreadsheet may have put its cells in quotes."""
    return [plain_text(line) for line in text.replace('"', "").split("\n")]


def _has_rows(angles_deg: FloatArray, count: int) -> bool:
    """Some files close the circle with a row that they do not count."""
    closed = angles_deg[-1] - angles_deg[0] == 360
    return angles_deg.size == count or bool(closed and angles_deg.size == count + 1)


def _row(path: Path, at: int, line: str) -> tuple[float, float]:
    line = re.sub(r"\s(#|//).*", "", line).strip(",; \t")
    cells = [cell.rstrip(",") for cell in re.split(r"[\s;]+", line)]
    if len(cells) == 1 and ("." in line or line.count(",") == 1):
        cells = line.split(",")
    if len(cells) == 1 and is_number(line):
        raise fault(path, at, f"a value is missing: {line[:40]!r} needs an angle and a loss")
    try:
        # No angle or loss reaches a thousand, so a mark is always decimal.
        angle_deg, loss_db = (number(cell.replace(",", "."), {"."}) for cell in cells)
    except ValueError:
        raise fault(path, at, f"{line[:40]!r} is not an angle and a loss in dB") from None
    return angle_deg, loss_db


def _powers_db(path: Path, lines: list[int], losses_db: FloatArray) -> FloatArray:
    # Some makers write the minus sign, which is safe to accept if every row has it.
    if losses_db.max() <= 0:
        return losses_db
    # A measured peak may lie a little above the nominal gain.
    if losses_db.min() < -1:
        cause = f"the loss {losses_db.min():g} dB is negative, though others are positive"
        raise fault(path, lines[int(np.argmin(losses_db))], f"{cause}: give dB below the peak")
    return 0 - losses_db
