# SPDX-License-Identifier: GPL-3.0-or-later
"""The `gr_fading` command.

Each subcommand is a module here with `add_arguments(parser)` and `run(args) -> int`. The first
line of its docstring is its help. It imports what is slow to load inside `run`, and reports a
failure by raising.
"""

import argparse
import contextlib
import importlib
import inspect
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NoReturn

from .._base.checks import ParameterError, ParameterWarning
from .._base.si_numbers import NEGATIVE_NUMBER
from .._native import VERSION
from .._text.inputs import guarding_inputs
from ._unknown_flags import complaint

__all__ = ["main"]

_PROGRAM = "gr_fading"
_COMMANDS = (
    "demo",
    "apply",
    "verify",
    "profiles",
    "network",
    "bench",
    "migrate",
    "bridge",
    "control",
    "doctor",
)


class _Parser(argparse.ArgumentParser):
    """Reports a usage error in one line, and takes "-3k" for a value, not for a flag."""

    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break as soon as a similar flag is added.
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = NEGATIVE_NUMBER

    def parse_known_args(self, args: Any = None, namespace: Any = None) -> Any:
        # argparse leaves these to the top parser, which does not know a command's flags.
        parsed, unknown = super().parse_known_args(args, namespace)
        if unknown:
            self.error(complaint(unknown, list(self._option_string_actions)))
        return parsed, unknown

    def flags(self, args: argparse.Namespace) -> dict[str, str]:
        """The flag for each argument of the library that this command can give."""
        known = {each.dest: each.option_strings[0] for each in self._actions if each.option_strings}
        known = {name.removeprefix("trace_"): flag for name, flag in known.items()} | known
        if "doppler_hz" in known:
            others = (
                f"the Doppler of {known[n]}" for n in ("speed_kmh", "static") if vars(args)[n]
            )
            known["doppler"] = next(others, known["doppler_hz"])
        return known

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Runs a command line, by default the process's own, and returns the exit status.

    That is 0 for success, 1 for a failure, 2 for wrong usage, and the shell's usual 130 after
    Ctrl-C and 141 after a closed pipe. Set GR_FADING_TRACEBACK=1 to see where a failure arose.
    """
    try:
        with _unwinding_on_signals(), guarding_inputs():
            status = _dispatch(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        print(f"{_PROGRAM}: interrupted", file=sys.stderr)
        return 128 + signal.SIGINT
    except BrokenPipeError:
        return 128 + signal.SIGPIPE
    except Exception as error:
        if os.environ.get("GR_FADING_TRACEBACK") == "1":
            raise
        print(f"{_PROGRAM}: {_one_line(error)}", file=sys.stderr)
        return 1
    finally:
        _drop_unwritable_output()


def _dispatch(argv: Sequence[str]) -> int:
    parser = _Parser(prog=_PROGRAM, description="Wireless fading channels for GNU Radio.")
    parser.add_argument("--version", action="version", version=f"{_PROGRAM} {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in _COMMANDS:
        module = importlib.import_module(f".{name}", __name__)
        description = inspect.getdoc(module) or ""
        command = commands.add_parser(
            name,
            help=description.partition("\n")[0],
            description=description,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(command)
        command.set_defaults(run_command=module.run, flags_of=command.flags)
    try:
        args = parser.parse_args(argv or ["--help"])
    except SystemExit as stop:
        return int(stop.code or 0)

    def spell(name: str) -> str:
        return args.flags_of(args).get(name, name)

    try:
        with _one_line_warnings(spell):
            return args.run_command(args)
    except ParameterError as error:
        raise ValueError(error.spelt(spell)) from error


@contextlib.contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Makes `kill`, `timeout` and a hang-up raise SystemExit, so that scratch files are removed."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    with contextlib.ExitStack() as stack:
        for number in (signal.SIGTERM, signal.SIGHUP):
            # `nohup` works by ignoring the signal.
            if signal.getsignal(number) != signal.SIG_IGN:
                previous = signal.signal(number, lambda caught, _: sys.exit(128 + caught))
                stack.callback(signal.signal, number, previous)
        yield


@contextlib.contextmanager
def _one_line_warnings(spell: Callable[[str], str]) -> Iterator[None]:
    """Shows each warning once, and at once: it may explain a failure, or save a long run."""
    shown: set[str] = set()

    def show(message: Warning | str, *_where: object, **_more: object) -> None:
        text = message.spelt(spell) if isinstance(message, ParameterWarning) else str(message)
        text = " ".join(text.split())
        if text not in shown:
            shown.add(text)
            print(f"{_PROGRAM}: warning: {text}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield


def _one_line(error: Exception) -> str:
    text = str(error)
    if isinstance(error, OSError) and error.strerror:
        text = f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    elif not (text and isinstance(error, ValueError | OSError | ImportError)):
        text = f"{type(error).__name__}: {text} (GR_FADING_TRACEBACK=1 shows where)"
    return " ".join(line.strip() for line in text.splitlines())


def _drop_unwritable_output() -> None:
    """Python flushes stdout again as it exits, and would print the same error a second time."""
    try:
        sys.stdout.flush()
    except OSError:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
