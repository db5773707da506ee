"""Formats the parts of a node as text: its name, its confidence, the sum that gives it, and its justification."""

from collections.abc import Sequence
from fractions import Fraction

from clair_machine.base.errors import clipped, printable
from clair_machine.base.numbers import brief_text, confidence_text, operand_text
from clair_machine.base.phrases import joined
from clair_machine.base.strings import quoted
from clair_machine.beliefs.network import Network
from clair_machine.beliefs.statements import ALL, ANY, MIN, Statement
from clair_machine.beliefs.vertices import SUPPORT, SourceIndex, Values, Vertex, passes
from clair_machine.calculus.confidence import ZERO
from clair_machine.calculus.justifications import UNSTATED
from clair_machine.calculus.methods import AGGREGATE, DECIDE, DERIVE, INTROSPECT, UNDERCUT

_LONGEST_WORKING = 200
_LONGEST_NAME = 60
_PLACES = 4
_MODES = {ANY: "(any one premise will do)", MIN: "(as strong as its weakest premise)"}


def shortened(name: str) -> str:
    """Cuts the middle out of a long name. The end is kept, since addresses often differ only there."""
    half = _LONGEST_NAME // 2
    return printable(name if len(name) <= _LONGEST_NAME else f"{name[:half]}…{name[1 - half :]}")


def readable(value: Fraction | None) -> str:
    """Formats a confidence exactly, with a rounded decimal after a fraction: `2/3 (≈0.6667)`."""
    if value is None:
        return "retracted"
    text = brief_text(value)
    return f"{text} (≈{confidence_text(round(value, _PLACES))})" if "/" in text else text


def rounded(value: Fraction | None) -> str:
    """Formats a confidence to at most four places: `≈0.6667`."""
    if value is None or abs(value) > 1:
        return readable(value)
    near = round(value, _PLACES)
    return "≈" * (near != value) + confidence_text(near)


def remark(vertex: Vertex, network: Network) -> str | None:
    """The note shown after a node: its rule's label, or what its statement or its justification adds to its name."""
    if vertex.statement:
        return _attributes(vertex.statement)
    if vertex.label is not None:
        return f'{"on" if vertex.rule == DECIDE else "by"} "{clipped(vertex.label)}"'
    if vertex.reason == UNSTATED:
        return "with no stated reason"
    if vertex.reason is None:
        return None
    text = network.reason_text(vertex.reason)
    return text.removeprefix(quoted(vertex.name)).lstrip() or None


def _attributes(statement: Statement) -> str | None:
    """The level, the source and the mode, each only if it is not the usual one."""
    parts = [f"L{brief_text(statement.level)}"] if statement.level else []
    parts += [f"@{shortened(statement.source)}"] if statement.source != "self" else []
    parts += [_MODES[statement.mode]] if statement.mode != ALL and len(statement.premises) > 1 else []
    return " ".join(parts) or None


def working(vertex: Vertex, values: Values, index: SourceIndex) -> str | None:
    """The sum that gives a node's confidence, unless that is simply stated."""
    if values[vertex.name] is None or not (vertex.rule or vertex.edges):
        return None
    is_as_stated = vertex.statement and values[vertex.name] in (vertex.own, vertex.statement.confidence)
    if is_as_stated and not vertex.edges:
        return None
    text = _rule_working(vertex, values, index) if vertex.rule else operand_text(vertex.own or ZERO)
    for kind, edges in passes(vertex, values):
        if len(text) > _LONGEST_WORKING:
            return f"{text}, and so on"
        terms = [_weighted_text(values[edge.origin] or ZERO, edge.weight) for edge in edges]
        own, against = _bracketed(text), _bracketed(_oplus_text(terms))
        if kind == SUPPORT:
            text = _oplus_text(terms if text == "0" else [text, *terms])
        elif kind == UNDERCUT:
            text = f"{own} × (1 − {against})"
        else:
            text = f"{own} / ({own} + {against})"
    return text


def _weighted_text(value: Fraction, weight: Fraction) -> str:
    return operand_text(value) + ("" if weight == 1 else f" × {operand_text(weight)}")


def _rule_working(vertex: Vertex, values: Values, index: SourceIndex) -> str:
    found = [values[edge.origin] for edge in vertex.premises]
    if vertex.statement:
        now = [value or ZERO for value in found]
        return vertex.statement.working(now) if vertex.own is None else operand_text(vertex.own)
    standing = [value for value in found if value is not None]
    if vertex.rule == DECIDE:
        return f"max({joined(operand_text(value or ZERO) for value in found)})"
    if vertex.rule == AGGREGATE and not standing:
        return "0"
    if vertex.rule != AGGREGATE and None in (found if vertex.rule == DERIVE else found[:1]):
        return "0, as it rests on what is retracted"
    if vertex.method:
        return vertex.method.working(standing, index.of_premises(vertex))
    a, b = operand_text(standing[0]), operand_text(standing[-1])
    if vertex.rule == INTROSPECT:
        return f"{a} × {a}"
    return a if len(standing) == 1 else f"{a} × (1 − {b})" if vertex.rule == UNDERCUT else f"{a} / ({a} + {b})"


def _oplus_text(terms: Sequence[str]) -> str:
    return terms[0] if len(terms) == 1 else joined(map(_bracketed, terms), " ⊕ ") or "0"


def _bracketed(text: str) -> str:
    return f"({text})" if " " in text else text
