# SPDX-License-Identifier: GPL-3.0-or-later
"""A script that tells the doctor what the interpreter that runs it can load.

Each fact is printed as soon as it is known, since the next import may crash the process. The
interpreter may be any that the user has, so this keeps to the syntax of Python 3.7.
"""

from __future__ import annotations

import importlib
import importlib.machinery
import importlib.util
import inspect
import json
import os
import sys
from typing import Any


def tell(**facts: Any) -> None:
    print("\nfacts " + json.dumps(facts), flush=True)


def block_paths(gr: Any) -> list[str]:
    """Where GRC looks, by its own account: the rules differ between releases."""
    config = importlib.import_module("gnuradio.grc.core.Config").Config
    options = {"version": gr.version(), "prefs": gr.prefs()}
    if "install_prefix" in inspect.signature(config).parameters:
        options["install_prefix"] = gr.prefix()
    return config(**options).block_paths


def probe(role: str, *needs: str) -> None:
    tell(
        executable=sys.executable,
        version="{}.{}".format(*sys.version_info),
        suffix=importlib.machinery.EXTENSION_SUFFIXES[0],
        venv=sys.prefix if sys.prefix != sys.base_prefix else None,
        base=os.path.realpath(sys.base_prefix),
    )
    found = (importlib.machinery.PathFinder.find_spec("numpy", [entry]) for entry in sys.path)
    numpys = [os.path.realpath(spec.origin) for spec in found if spec and spec.origin]
    tell(numpys=list(dict.fromkeys(numpys)), missing=missing(*needs))
    importlib.import_module("gnuradio")
    if not missing("gnuradio.gr"):
        tell(gnuradio_found=True, step="numpy's users")
    gr = importlib.import_module("gnuradio.gr")
    settings = gr.paths.userconf() if hasattr(gr, "paths") else os.path.expanduser("~/.gnuradio")
    tell(gnuradio=gr.version(), bindings=gr.gr_python.__file__, settings=str(settings))
    if not missing("scipy"):
        importlib.import_module("scipy.special")
    tell(step="package")
    if role == "grc":
        tell(block_paths=block_paths(gr))

    spec = importlib.util.find_spec("gnuradio.fading")
    if spec and spec.submodule_search_locations:
        is_package = spec.origin not in (None, "namespace")
        folders = list(spec.submodule_search_locations)
        tell(**{"copy" if is_package else "leftover": folders[0]})
        extension = importlib.machinery.PathFinder.find_spec("gnuradio.fading._native", folders)
        if extension:
            tell(step="extension")
            importlib.util.module_from_spec(extension)
            tell(step="package")
    importlib.import_module("gnuradio.fading").Channel  # noqa: B018
    tell(imported=True)


def missing(*names: str) -> list[str]:
    return [name for name in names if importlib.util.find_spec(name) is None]


if __name__ == "__main__":
    sys.path = [entry for entry in sys.path if entry != os.path.dirname(os.path.realpath(__file__))]
    try:
        probe(*sys.argv[1:])
    except Exception as error:
        tell(error=" ".join(f"{type(error).__name__}: {error}".split()))
