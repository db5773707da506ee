"""Rewrites what spec/ and docs/ say of the declared constructors, rules and findings: `python spec/generate.py`."""

import inspect
import json
import re
import textwrap
from collections import Counter
from fractions import Fraction
from importlib import import_module
from pathlib import Path
from typing import Any

import clair_machine
from clair_machine.calculus.nodes import Slot
from clair_machine.calculus.rules import RULES
from clair_machine.calculus.terms import TERMS, Term
from clair_machine.calculus.types import BeliefType, Type
from clair_machine.extended.call_declarations import Call, Variable
from clair_machine.extended.calls import CALLS
from clair_machine.extended.rules import ADDED, MENDED
from clair_machine.programs.extended import EXTENDED
from clair_machine.seam.findings import Code
from clair_machine.syntax.printing import ATOM, Notation, printed

_LITERALS = {
    int: {"$ref": "#/$defs/natural"},
    Fraction: {"$ref": "#/$defs/rational"},
    bool: {"type": "boolean"},
    str: {"type": "string"},
}
_PARTS = {
    "CLAIR": ("calculus", "checker", "extended", "programs", "cli/convert"),
    "documents": ("beliefs/documents", "cli/check"),
    "panels": ("beliefs/panels", "cli/panel"),
    "Argon": ("reasoners/argon",),
    "PLAIN": ("reasoners/plain",),
    "ForTheL": ("reasoners/forthel",),
    "CPL": ("reasoners/cpl", "cli/cpl"),
    "teaching": ("teach",),
    "Lean": ("conformance/lean", "cli/lean"),
    "fuzzing": ("conformance/fuzzing",),
    "traces": ("trace", "conformance", "cli"),
}
"""The parts of the product, and how the paths of their modules begin. The first that fits is taken."""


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


def _declared_codes() -> list[tuple[str, Code]]:
    """Each code of a finding, after the part of the product that declares it."""
    package = Path(clair_machine.__file__).parent
    found = []
    for file in sorted(package.rglob("*.py")):
        path = file.relative_to(package).with_suffix("").as_posix()
        names = re.findall(r'\bCode\(\s*"([^"]+)"', file.read_text(encoding="utf-8"))
        if names:
            members = vars(import_module(f"clair_machine.{path.replace('/', '.')}")).values()
            codes = {str(member): member for member in members if isinstance(member, Code)}
            part = next(part for part, paths in _PARTS.items() if path.startswith(paths))
            found += [(part, codes[name]) for name in names]
    return found


def _with_codes(page: str) -> str:
    declared = sorted(_declared_codes(), key=lambda pair: (list(_PARTS).index(pair[0]), pair[1]))
    for code, count in Counter(code for _, code in declared).items():
        if count > 1 or not code.description:
            raise ValueError(f"the code {code} must be declared once, with a description")
    rows = (f"| `{code}` | {code.severity} | {part} | {code.description} |\n" for part, code in declared)
    return _with_table(page, "The codes", "".join(rows))


def _with_table(page: str, heading: str, rows: str) -> str:
    return _replaced(page, rf"## {heading}\n.*?\|---\|\n", r"(?<=\n)(?!\|)", rows)


def generated() -> dict[Path, str]:
    """Each file, with the text that it should have."""
    term, trace, page = map(Path(__file__).with_name, ("term.schema.json", "trace.schema.json", "extended.md"))
    findings = Path(__file__).parent.parent / "docs" / "findings.md"
    return {
        findings: _with_codes(findings.read_text(encoding="utf-8")),
        term: _with_terms(term.read_text(encoding="utf-8")),
        trace: _with_rule_names(_with_terms(trace.read_text(encoding="utf-8"))),
        page: _with_signatures(_with_rule_tables(page.read_text(encoding="utf-8"))),
    }


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, encoding="utf-8", newline="\n")
