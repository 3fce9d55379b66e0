# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives a class the table's options as keywords that `help()` and `inspect.signature` show."""

import functools
import inspect
from collections.abc import Callable, Collection
from typing import Any, TypeVar

from .._link.options import check_names, public

_Class = TypeVar("_Class", bound=type[Any])


def with_options(*scopes: str, without: Collection[str] = ()) -> Callable[[_Class], _Class]:
    """The options of these scopes take the place of the `**options` of a constructor."""

    def decorate(cls: _Class) -> _Class:
        construct = cls.__init__
        *own, _ = inspect.signature(construct).parameters.values()
        rows = [row for name, row in public(*scopes).items() if name not in without]
        signature = inspect.Signature(
            own
            + [
                inspect.Parameter(
                    row.name,
                    inspect.Parameter.KEYWORD_ONLY,
                    default=row.default,
                    annotation=row.kind | None if row.none else row.kind,
                )
                for row in rows
            ]
        )
        known = list(signature.parameters)[1:]

        @functools.wraps(construct)
        def checked(self: object, *arguments: Any, **keywords: Any) -> None:
            check_names(cls.__name__, keywords, known)
            construct(self, *arguments, **keywords)

        vars(checked)["__signature__"] = signature
        listed = "".join(f"\n    {row.name}: {row.sentence}" for row in rows)
        cls.__init__, cls.__doc__ = checked, f"{inspect.getdoc(cls)}\n\nOptions:{listed}"
        return cls

    return decorate
