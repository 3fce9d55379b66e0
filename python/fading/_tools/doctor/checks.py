# SPDX-License-Identifier: GPL-3.0-or-later
"""Finds what keeps Python or GRC from loading this copy, and the cure for it."""

import filecmp
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

# Links are not followed: those of a build tree lead to the sources, which have no extension.
PACKAGE = Path(__file__).absolute().parents[2]
_PROBE_TIMEOUT_S = 120
_REBUILD = "Build gr-fading again in an empty directory, and install it."
# By module: its name on PyPI, and what needs it, if not everything.
_NEEDS = {
    "numpy": ("numpy", ""),
    "scipy": ("scipy", ""),
    "yaml": ("PyYAML", ""),
    "charset_normalizer": ("charset-normalizer", ""),
    "tqdm": ("tqdm", ""),
    "matplotlib": ("matplotlib", "pictures"),
    "pyqtgraph": ("pyqtgraph", "the Channel View"),
    "zmq": ("pyzmq", "the bridge"),
}

_Facts = dict[str, Any]


class _Finding(NamedTuple):
    verdict: str
    text: str
    cure: str = ""


def examine(program: str) -> Iterator[tuple[str, Iterator[_Finding]]]:
    """The findings for the user's interpreter and for GRC, each under its title."""
    python = _probe([program], "scripts")
    yield "Python", _check_python(python)
    yield "GRC", _check_grc(python)


def _fault(text: str, cure: str) -> _Finding:
    return _Finding("FAULT", text, cure)


def _probe(python: Sequence[str], role: str) -> _Facts:
    """What an interpreter loads in a process of its own, with the user's environment."""
    command = [*python, str(Path(__file__).with_name("probe.py")), role, *_NEEDS]
    facts: _Facts = {"executable": " ".join(python)}
    try:
        result = subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            errors="replace",
            timeout=_PROBE_TIMEOUT_S,
        )
    except OSError as error:
        return facts | {"error": error.strerror}
    except subprocess.TimeoutExpired:
        return facts | {"error": f"no answer in {_PROBE_TIMEOUT_S} s"}
    facts |= {"error": f"it ended with status {result.returncode}"}
    for told in re.findall(r"^facts (\{.*\})$", result.stdout, re.MULTILINE):
        facts |= json.loads(told)
    return facts


def _check_python(python: _Facts) -> Iterator[_Finding]:
    """Follows the steps of `from gnuradio import fading`, up to the first that fails."""
    name = python["executable"]
    if "gnuradio" not in python:
        yield _without_gnuradio(python)
        return
    yield _Finding(
        "ok", f"{name} is Python {python['version']}, with GNU Radio {python['gnuradio']}"
    )

    extension = PACKAGE / f"_native{python['suffix']}"
    if not extension.exists():
        built = ", ".join(path.name for path in PACKAGE.glob("_native.*.so")) or "none"
        yield _fault(
            f"Wrong interpreter: {name} needs {extension.name}, and this copy has {built}",
            f"Use the Python that it was built for. For this one: {_REBUILD}",
        )
    elif "copy" not in python:
        yield _not_found(python)
    elif not PACKAGE.samefile(python["copy"]):
        yield _shadowed(python)
    else:
        absent = [_absent(module) for module in python["missing"]]
        if "imported" in python:
            yield _Finding("ok", "`from gnuradio import fading` loads this copy")
        elif not any(finding.verdict == "FAULT" for finding in absent):
            yield _not_loading(python, extension)
        yield from absent


def _without_gnuradio(python: _Facts) -> _Finding:
    name, error = python["executable"], python["error"]
    if _numpy_clashes(python):
        return _numpy_mismatch(python)
    text = f"Wrong interpreter: {name} cannot import GNU Radio ({error})"
    probes = (_probe([other], "scripts") for other in (sys.executable, "/usr/bin/python3"))
    right = next((facts for facts in probes if "gnuradio" in facts), None)
    if right is None:
        return _fault(
            text, "Install GNU Radio 3.10, or activate the environment that has it, and its Python."
        )
    cure = f"Run your scripts with {right['executable']}"
    if python.get("venv") and python["base"] == right["base"] and not python.get("gnuradio_found"):
        cure += ", or make the venv again, so that it sees the system's packages:\n  "
        venv = [right["executable"], "-m", "venv", "--system-site-packages", python["venv"]]
        return _fault(text, cure + shlex.join(venv))
    again = shlex.join(["gr_fading", "doctor", "--python", right["executable"]])
    return _fault(text, f"{cure}. To check that one:\n  {again}")


def _numpy_clashes(python: _Facts) -> bool:
    """True if one numpy hides another, and something that was compiled against numpy fails."""
    return len(python.get("numpys", ())) > 1 and python.get("step") == "numpy's users"


def _numpy_mismatch(python: _Facts) -> _Finding:
    return _fault(
        f"ABI mismatch: GNU Radio or scipy was built for another numpy than {python['numpys'][0]} "
        f"({python['error']})",
        "Remove that numpy, and any scipy that came with it, to get the system's back:\n  "
        + shlex.join([python["executable"], "-m", "pip", "uninstall", "numpy", "scipy"]),
    )


def _not_found(python: _Facts) -> _Finding:
    text = f"{python['executable']} does not search the directory of this copy"
    if "leftover" in python:
        text += f", and imports the leftover {python['leftover']} as an empty package"
    return _fault(text, f"Put it on the path:\n  {_export('PYTHONPATH', PACKAGE.parents[1])}")


def _shadowed(python: _Facts) -> _Finding:
    other = Path(python["copy"])
    cure = "Uninstall that copy the way it was installed (apt, pip or the uninstall target)"
    if other.parent.samefile(Path(python["bindings"]).parents[1]):
        cure += ". It is in GNU Radio's own directory, which wins over PYTHONPATH."
    else:
        cure += f", or put this one first:\n  {_export('PYTHONPATH', PACKAGE.parents[1])}"
    return _fault(f"Shadowing copy: {python['executable']} imports {other}", cure)


def _not_loading(python: _Facts, extension: Path) -> _Finding:
    error = python["error"]
    if _numpy_clashes(python):
        return _numpy_mismatch(python)
    ours, theirs = _pybind11_abi(extension), _pybind11_abi(Path(python["bindings"]))
    if ours and theirs and ours != theirs:
        return _fault(
            f"ABI mismatch: this copy has pybind11's {ours}, and GNU Radio has {theirs}",
            "Remove the pybind11 that pip installed, or name GNU Radio's with -Dpybind11_DIR, and\n"
            f"use GNU Radio's compiler. {_REBUILD}",
        )
    if python["step"] == "extension":
        return _fault(
            f"ABI mismatch: this copy was built for other libraries than it finds now ({error})",
            _REBUILD,
        )
    return _fault(f"This copy does not load ({error})", _REBUILD)


def _pybind11_abi(extension: Path) -> str | None:
    """The key under which an extension shares its types with others."""
    found = re.search(rb"__pybind11_internals_(v\w+)__", extension.read_bytes())
    return found[1].decode() if found else None


def _absent(module: str) -> _Finding:
    project, use = _NEEDS[module]
    package = f"python3-{module.replace('_', '-')}"
    cure = f"apt install {package} (with pip or conda, the package is {project})"
    if use:
        return _Finding("note", f"{project} is missing, for {use} only", cure)
    return _fault(f"{project} is missing", cure)


def _check_grc(python: _Facts) -> Iterator[_Finding]:
    program = shutil.which("gnuradio-companion") or shutil.which("grcc")
    if program is None:
        yield _Finding("note", "Neither gnuradio-companion nor grcc is on PATH")
        return
    grc = _probe(_interpreter_of(Path(program)), "grc")
    if "block_paths" in grc:
        yield _check_blocks(grc)
    elif "gnuradio" in grc:
        yield _fault(f"{program} does not load ({grc['error']})", "Install GRC again.")
        return
    # GRC checks settings and runs flowgraphs in its own interpreter, not in the user's.
    if any(grc.get(key) != python.get(key) for key in ("base", "version", "venv", "error")):
        yield from _check_python(grc)


def _interpreter_of(program: Path) -> list[str]:
    with program.open("rb") as file:
        first_line = os.fsdecode(file.readline(4096))
    is_python = first_line.startswith("#!") and "python" in first_line
    return first_line[2:].split() if is_python else [sys.executable]


def _check_blocks(grc: _Facts) -> _Finding:
    candidates = (prefix / "share/gnuradio/grc/blocks" for prefix in PACKAGE.parents)
    home = next((path.resolve() for path in candidates if _blocks_in(path)), None)
    # Of two files with one name, GRC keeps the later.
    seen = {name: file for path in grc["block_paths"] for name, file in _blocks_in(path).items()}
    if home is None:
        if seen:
            return _Finding("note", "GRC sees fading blocks, but none lie under this copy's prefix")
        return _fault("GRC cannot see the blocks, and this copy has none", _REBUILD)

    ours = _blocks_in(home)
    if not ours.keys() <= seen.keys():
        return _fault(
            f"GRC cannot see the blocks in {home}",
            f"Name that directory in the shell that starts GRC:\n"
            f"  {_export('GRC_BLOCKS_PATH', home)}\n"
            f"or for good, in {Path(grc['settings'], 'config.conf')}:\n"
            f"  [grc]\n  local_blocks_path = {home}",
        )
    for name, file in ours.items():
        if not filecmp.cmp(file, seen[name], shallow=False):
            return _fault(
                f"Shadowing copy: GRC loads {seen[name]}, which differs from this copy's",
                "Uninstall that copy, or take its directory off GRC_BLOCKS_PATH and "
                "local_blocks_path.",
            )
    return _Finding("ok", f"GRC sees the {len(ours)} blocks in {home}")


def _blocks_in(directory: str | Path) -> dict[str, Path]:
    return {file.name: file for file in sorted(Path(directory).rglob("fading_*.block.yml"))}


def _export(variable: str, directory: Path) -> str:
    rest = f":${variable}" if os.environ.get(variable) else ""
    return f"export {variable}={shlex.quote(str(directory))}{rest}"
