# SPDX-License-Identifier: GPL-3.0-or-later
"""The Python expressions in a flowgraph's parameters, handled as text and syntax."""

import ast
import re
import warnings
from typing import TypeGuard

from ..._base.checks import refusal

_SI_EXPONENTS = {"G": 9, "M": 6, "k": 3, "m": -3, "u": -6, "n": -9, "p": -12}
_WITH_SUFFIX = re.compile(rf"([-+]?[0-9]*\.?[0-9]+)([{''.join(_SI_EXPONENTS)}])")
_MAX_LENGTH = 20_000
_ATOMS = ast.Name | ast.Constant | ast.Call | ast.Attribute | ast.Subscript | ast.List


class Expression:
    """One expression, in the user's own spelling. A bare list gains brackets."""

    def __init__(self, typed: object, name: str = "expression") -> None:
        source = str(typed).strip()
        # GRC's editor takes 10k for a number.
        if suffixed := _WITH_SUFFIX.fullmatch(source):
            source = f"{suffixed[1]}e{_SI_EXPONENTS[suffixed[2]]}"
        if len(source) > _MAX_LENGTH:
            raise refusal(name, source, f"at most {_MAX_LENGTH} characters long")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                self._node = ast.parse(source, mode="eval").body
            ast.unparse(self._node)  # It is the first to run out of depth.
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise refusal(name, source, "a Python expression") from None
        self._lines = source.encode().splitlines()
        self.text = self._text_of(self._node)
        if isinstance(self._node, ast.Tuple) and not self._is_bracketed(self._node):
            self.text = f"[{self.text}]"

    def __str__(self) -> str:
        return self.text

    @property
    def operand(self) -> str:
        """The text, safe to put beside an operator."""
        return self.text if isinstance(self._node, _ATOMS) else f"({self.text})"

    @property
    def names(self) -> set[str]:
        return {node.id for node in ast.walk(self._node) if isinstance(node, ast.Name)}

    @property
    def numbers(self) -> list[float] | None:
        """The values of a literal number or list of numbers, else None."""
        items = self._node.elts if isinstance(self._node, ast.Tuple | ast.List) else [self._node]
        values = [value for value in map(_literal, items) if value is not None]
        return values if values and len(values) == len(items) else None

    @property
    def is_zero(self) -> bool:
        """True only for literal zeros, since a variable is there to be changed."""
        return self.numbers is not None and not any(self.numbers)

    @property
    def divisors(self) -> set[str]:
        """The text of everything that a part of the expression is divided by."""
        return {self._text_of(n.right) for n in ast.walk(self._node) if _is_division(n)}

    def as_quotient(self) -> "tuple[Expression, Expression] | None":
        """The numerator and the denominator, if the last operation is a division."""
        node = self._node
        if not _is_division(node):
            return None
        return Expression(self._text_of(node.left)), Expression(self._text_of(node.right))

    def _text_of(self, node: ast.expr) -> str:
        # Lines that were held together by brackets around them would fall apart without.
        if node.lineno != node.end_lineno:
            return ast.unparse(node)
        return self._lines[node.lineno - 1][node.col_offset : node.end_col_offset].decode()

    def _is_bracketed(self, node: ast.Tuple) -> bool:
        if node.lineno != node.end_lineno or not node.elts:
            return True
        # "(1), (2)" starts with a bracket too, but falls apart as the argument of a call.
        call = ast.parse(f"f({self.text})", mode="eval").body
        return isinstance(call, ast.Call) and len(call.args) == 1 and not self.text.endswith(",")


def _is_division(node: ast.AST) -> TypeGuard[ast.BinOp]:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Div)


def _literal(node: ast.expr) -> float | None:
    sign = 1
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub | ast.UAdd):
        sign, node = (-1 if isinstance(node.op, ast.USub) else 1), node.operand
    if isinstance(node, ast.Constant) and isinstance(node.value, int | float):
        return sign * node.value if abs(node.value) < 1e300 else None
    return None
