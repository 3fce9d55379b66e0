# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs a page of the manual, in one namespace and in the current directory.

Blocks marked python are executed, pycon blocks must print what they show, and the gr_fading
commands of console blocks must succeed. A text block that comes straight after a python or console
block is what that prints, where "..." stands for anything.
"""

import contextlib
import doctest
import io
import re
import shlex
from pathlib import Path

from gnuradio.fading import cli

ROOT = Path(__file__).parents[2]
DOCS = ROOT / "docs"
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.DOTALL | re.MULTILINE)
RUNNABLE = ("python", "pycon", "console")
LOOSELY = doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS


def blocks(page):
    """The kind, the code and any printed text of each block."""
    return BLOCK.findall(page.read_text("utf-8"))


def prose(page):
    return BLOCK.sub("", page.read_text("utf-8"))


def pictures(page):
    return [page.parent / target for target in re.findall(r"!\[[^]]*\]\(([^)]*)\)", prose(page))]


def commands(code):
    """The arguments of each gr_fading command in a console block."""
    lines = re.findall(r"^\$ gr_fading (.*)", code.replace("\\\n", ""), re.MULTILINE)
    return [shlex.split(line) for line in lines]


def run(page, main=cli.main):
    """Returns the page's namespace. `main` is given the arguments of each command."""
    namespace = {}
    for kind, code, shown in blocks(page):
        if kind == "pycon":
            examples = doctest.DocTestParser().get_doctest(code, namespace, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert runner.run(examples, clear_globs=False).failed == 0
            namespace = examples.globs
        elif kind in RUNNABLE:
            with contextlib.redirect_stdout(io.StringIO()) as output:
                if kind == "python":
                    exec(compile(code, page.name, "exec"), namespace)
                else:
                    for command in commands(code):
                        assert main(command) == 0, command
            printed = output.getvalue()
            is_as_shown = doctest.OutputChecker().check_output(shown, printed, LOOSELY)
            assert not shown or is_as_shown, f"{page.name} printed:\n{printed}"
    return namespace
