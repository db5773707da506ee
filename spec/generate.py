"""Rewrites the parts of spec/ that follow from the declared constructors and rules: `python spec/generate.py`."""

import inspect
import json
import re
import textwrap
from fractions import Fraction
from pathlib import Path
from typing import Any

from clair_machine.calculus.nodes import Slot
from clair_machine.calculus.rules import RULES
from clair_machine.calculus.terms import TERMS, Term
from clair_machine.calculus.types import BeliefType, Type
from clair_machine.extended.call_declarations import Call, Variable
from clair_machine.extended.calls import CALLS
from clair_machine.extended.rules import ADDED, MENDED
from clair_machine.programs.extended import EXTENDED
from clair_machine.syntax.printing import ATOM, Notation, printed

_LITERALS = {
    int: {"$ref": "#/$defs/natural"},
    Fraction: {"$ref": "#/$defs/rational"},
    bool: {"type": "boolean"},
    str: {"type": "string"},
}


def _field(slot: Slot) -> dict[str, Any]:
    one = _LITERALS.get(slot.sort) or {"$ref": f"#/$defs/{slot.sort.__name__.lower()}"}
    return {"type": "array", "items": one, "minItems": 1} if slot.many else one


def _property(constructor: type[Term]) -> str:
    fields = [_field(slot) for slot in constructor.slots]
    several = {"type": "array", "prefixItems": fields, "minItems": len(fields), "items": False}
    note = {} if constructor in TERMS else {"description": "extended only"}
    return f'            "{constructor.tag}": {json.dumps((fields[0] if len(fields) == 1 else several) | note)}'


def _replaced(text: str, before: str, after: str, new: str) -> str:
    """`text` with `new` between the first matches of the patterns `before` and `after`."""
    text, count = re.subn(f"(?s)({before}).*?(?={after})", lambda found: found[1] + new, text, count=1)
    if not count:
        raise ValueError(f"found no place that matches {before}")
    return text


def _with_terms(schema: str) -> str:
    terms = [kind for kind in EXTENDED.constructors if issubclass(kind, Term) and kind.slots]
    return _replaced(schema, r'\n    "term": \{.*?"properties": \{\n', r"\n {10}\}", ",\n".join(map(_property, terms)))


def _with_rule_names(schema: str) -> str:
    for key, is_context in (("computationRule", False), ("contextRule", True)):
        names = ", ".join(f'"{rule.name}"' for rule in {**RULES, **ADDED}.values() if rule.is_context == is_context)
        lines = textwrap.indent(textwrap.fill(names, 102), " " * 8)
        schema = _replaced(schema, rf'"{key}": \{{\s*"enum": \[\n', r"\n *\]", lines)
    return schema


def _with_rule_tables(page: str) -> str:
    for heading, rules in {
        "Mended rules": list(MENDED.values()),
        "Added computation rules": [rule for rule in ADDED.values() if not rule.is_context],
        "Added context rules": [rule for rule in ADDED.values() if rule.is_context],
    }.items():
        rows = [(rule.name, rule.formula.replace("|", r"\|"), rule.explanation) for rule in rules]
        table = "".join(f"| `{name}` | `{formula}` | {words} |\n" for name, formula, words in rows)
        page = _with_table(page, heading, table)
    return page


def _with_signatures(page: str) -> str:
    layouts = {
        **EXTENDED.notation.layouts,
        Variable: lambda variable: (ATOM, [variable.name]),
        BeliefType: lambda kind: (ATOM, ["Bₙ<", kind.payload, ">"]),
    }

    def shown(*kinds: Type) -> str:
        return ", ".join(f"`{printed(kind, Notation('signatures', layouts), None)}`" for kind in kinds)

    def refinement(call: type[Call]) -> str:
        """The first line of the docstring of `refined`, if the call overrides it."""
        return f". {inspect.getdoc(call.refined)}".splitlines()[0] if "refined" in vars(call) else ""

    rows = (f"| `{call.tag}` | {shown(*call.takes)} | {shown(call.gives)}{refinement(call)} |\n" for call in CALLS)
    return _with_table(page, "Signatures of calls", "".join(rows))


def _with_table(page: str, heading: str, rows: str) -> str:
    return _replaced(page, rf"## {heading}\n.*?\|---\|\n", r"(?<=\n)(?!\|)", rows)


def generated() -> dict[Path, str]:
    """Each file, with the text that it should have."""
    term, trace, page = map(Path(__file__).with_name, ("term.schema.json", "trace.schema.json", "extended.md"))
    return {
        term: _with_terms(term.read_text(encoding="utf-8")),
        trace: _with_rule_names(_with_terms(trace.read_text(encoding="utf-8"))),
        page: _with_signatures(_with_rule_tables(page.read_text(encoding="utf-8"))),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8", newline="\n")
