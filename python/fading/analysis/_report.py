# SPDX-License-Identifier: GPL-3.0-or-later
"""The report: one HTML page, with its pictures inside it."""

import base64
import io
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

from .._base.checks import ParameterError
from . import _rows
from ._findings import Findings
from ._scatter import SIGMAS
from ._style import require_matplotlib

_PLOTS = (
    "Replay error",
    "Envelope",
    "Doppler spectrum",
    "Autocorrelation error",
    "Crossing rate",
    "Delay profile",
    "Spatial correlation error",
)

_HEAD = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { margin: 0; background: #f3f5f8; color: #1c2330; font: 15px/1.45 system-ui, sans-serif }
main { max-width: 1240px; margin: auto; padding: 22px }
header { display: flex; flex-wrap: wrap; gap: 8px 20px; justify-content: space-between }
h1 { margin: 0; font-size: 26px }
h2 { margin: 22px 0 8px; font-size: 17px }
dl { display: flex; flex-wrap: wrap; gap: 8px 30px; margin: 12px 0 16px }
dt, th, ul, figcaption, .note, .empty { color: #555e6c; font-size: 13px }
dd { margin: 0; overflow-wrap: anywhere }
.verdict { padding: 2px 10px; border-radius: 6px; font-size: 13px; font-weight: 600 }
header .verdict { padding: 8px 16px; font-size: 16px }
.pass { background: #d9f2e1; color: #14622f }
.fail { background: #c22f2f; color: #fff }
.unsure { background: #fdeec8; color: #6f4e00 }
.skip { background: #e9ecf1; color: #555e6c }
.plots { display: grid; gap: 12px; grid-template-columns: repeat(auto-fill, minmax(330px, 1fr)) }
figure, .sheet { margin: 0; background: #fff; border: 1px solid #dde1e8; border-radius: 8px }
figure { position: relative; padding: 8px; break-inside: avoid }
figure img { display: block; width: 100% }
figcaption { padding: 2px 8px }
figure .verdict { position: absolute; top: 10px; right: 10px }
.empty { display: grid; place-content: center; min-height: 110px; text-align: center }
.empty b { color: #1c2330; font-size: 15px }
.sheet { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 6px 14px; text-align: left }
td { border-top: 1px solid #eceff3 }
td:not(.note) { white-space: nowrap }
.number { text-align: right }
ul { margin: 0; padding-left: 20px }
</style>
"""


def check_name(path: Path) -> None:
    """A name with no ending is allowed, as pipes and devices have none."""
    if path.suffix.lower() not in ("", ".html", ".htm"):
        raise ParameterError(
            "path",
            f"the report is HTML, so end its name in .html, not {path.suffix}; "
            "a browser can print it as PDF",
        )


def page(settings: dict[str, str], findings: Findings) -> str:
    """All text is escaped here, and none of the user's goes into a picture."""
    require_matplotlib("the report")
    rows = {row.name: row for row in findings.rows}
    overall = _rows.overall(findings.rows)
    facts = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(text)}</dd></div>"
        for name, text in settings.items()
    )
    figures = "\n".join(_figure(rows[name], findings) for name in _PLOTS if name in rows)
    notes = [
        *findings.notes,
        f"Each tolerance is at least {SIGMAS} standard deviations of its estimator, for an ideal "
        "process and a run of this length.",
    ]
    return f"""{_HEAD}<title>Channel verification: {escape(settings["Profile"])}</title>
<main>
<header><h1>Channel verification</h1>{_badge(overall, _rows.summary(findings.rows))}</header>
<dl>{facts}</dl>
<div class="plots">
{figures}
</div>
<h2>The channel's output against theory</h2>
<div class="sheet"><table>
{_line("th", [escape(heading) for heading in _rows.HEADINGS])}
{"".join(map(_table_row, findings.rows))}
</table></div>
<h2>How gr-fading measured it</h2>
<ul>{"".join(f"<li>{escape(note)}</li>" for note in notes)}</ul>
</main>
</html>
"""


def _badge(verdict: str, text: str) -> str:
    return f'<span class="verdict {verdict}">{escape(text)}</span>'


def _table_row(row: _rows.Row) -> str:
    name, verdict, *rest = _rows.cells(row)
    return _line("td", [escape(name), _badge(row.verdict, verdict), *map(escape, rest)])


def _line(tag: str, cells: list[str]) -> str:
    kinds = ("name", "result", "number", "number", "number", "note")
    pairs = zip(kinds, cells, strict=True)
    return "<tr>" + "".join(f'<{tag} class="{k}">{cell}</{tag}>' for k, cell in pairs) + "</tr>\n"


def _figure(row: _rows.Row, findings: Findings) -> str:
    # Where the row has an error, the plot has the quantity itself.
    name, badge = escape(row.name.removesuffix(" error")), _badge(row.verdict, _rows.cells(row)[1])
    draw, caption = findings.plots.get(row.name), findings.captions.get(row.name)
    if draw is None:
        return f'<figure class="empty">{badge}<b>{name}</b>{escape(row.note)}</figure>'
    source = "data:image/svg+xml;base64," + base64.b64encode(_svg(draw)).decode()
    image = f'<img alt="{name}, measured and in theory" src="{source}">'
    below = f"<figcaption>{escape(caption)}</figcaption>" if caption else ""
    return f"<figure>{badge}{image}{below}</figure>"


def _svg(draw: Callable[[Any], object]) -> bytes:
    from matplotlib import figure, style

    # The salt and the missing date make the same run give the same file.
    with style.context(["default", {"svg.hashsalt": "gr-fading"}]):
        # A bare Figure, unlike pyplot, never looks for a display.
        picture = figure.Figure(figsize=(4.5, 3.3), layout="constrained")
        draw(picture.subplots())
        file = io.BytesIO()
        picture.savefig(file, format="svg", metadata={"Date": None})
    return file.getvalue()
