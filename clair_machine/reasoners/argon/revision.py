"""What `clair revise` says: the conclusions that come and go when facts do."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

from clair_machine.base.errors import ClairError, Origin
from clair_machine.base.files import source_from
from clair_machine.base.phrases import counted
from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.reading.statements import read_tuple
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.runs import State, begin, model_of
from clair_machine.reasoners.argon.syntax import instance
from clair_machine.reasoners.argon.values import Row, in_order, row_json, tuple_text
from clair_machine.seam.findings import Code
from clair_machine.seam.subject import Report

_FACT_ALREADY = Code("fact-already", "`--add` names a fact that the program has.")

_SIGNS = {"gained": "+", "lost": "-", "changed": "~"}


class _Change(NamedTuple):
    relation: str
    row: Row
    before: str
    """A tag, or "undefined"."""
    after: str

    @property
    def kind(self) -> str:
        was_true, is_true = self.before.startswith("+"), self.after.startswith("+")
        return "changed" if was_true == is_true else "gained" if is_true else "lost"


def revised(state: State, fuel: int, added: Sequence[str], retracted: Sequence[str]) -> Report:
    if not (added or retracted):
        raise ClairError("there is no change to make", hint="give --add FACT or --retract FACT")
    program = _revised(state.program, added, retracted)
    before = model_of(state, fuel)
    after = before and model_of(begin(program), fuel)
    if not (before and after):
        lines = [f"out of fuel after {counted(fuel, 'step')}, so nothing is compared", "hint: allow more with --fuel N"]
        return Report(lines, {"outcome": "out-of-fuel"}, ok=False)
    changes = defaultdict(list)
    for change in _changes(state.program.shown, before, after):
        changes[change.kind].append(change)
    lines = [
        ", ".join(f"{len(changes[kind]):,} {kind}" for kind in _SIGNS if kind in changes) or "no conclusion changes"
    ]
    lines += [
        f"{sign} {tuple_text(change.relation, change.row)}  {change.before} → {change.after}"
        for kind, sign in _SIGNS.items()
        for change in changes[kind]
    ]
    data = {
        kind: [
            {"relation": each.relation, "tuple": row_json(each.row), "before": each.before, "after": each.after}
            for each in changes[kind]
        ]
        for kind in _SIGNS
    }
    return Report(lines, data)


def _tuples(program: RuleBase, texts: Sequence[str], flag: str) -> dict[tuple[str, Row], Origin]:
    tuples = {}
    for text in texts:
        program.require(atom := read_tuple(source_from(text, flag)))
        tuples[atom.relation, instance(atom, {})] = atom.origin
    return tuples


def _revised(program: RuleBase, added: Sequence[str], retracted: Sequence[str]) -> RuleBase:
    """The program with other facts. It is only fit to be evaluated, since its statements stay as they were."""
    coming, going = _tuples(program, added, "--add"), _tuples(program, retracted, "--retract")
    revised = copy(program)
    revised.facts = program.facts | {name: set(program.facts[name]) for name in {name for name, _ in coming | going}}
    for (relation, row), origin in going.items():
        if (relation, row) in coming:
            raise ClairError(f"{tuple_text(relation, row)} is both added and retracted", origin, "give it only once")
        if row not in program.facts[relation]:
            hint = "only facts can be retracted; `clair explain --node` shows those that a tuple rests on"
            raise ClairError(f"there is no fact {tuple_text(relation, row)}", origin, hint)
        revised.facts[relation].remove(row)
    for (relation, row), origin in coming.items():
        if row in program.facts[relation]:
            _FACT_ALREADY.report(f"{tuple_text(relation, row)} is a fact already", origin)
        revised.facts[relation].add(row)
    return revised


def _changes(relations: Sequence[str], before: Model, after: Model) -> Iterator[_Change]:
    for relation in relations:
        old, new = (
            [
                each.true[relation].rows,
                each.possible[relation].rows,
                each.definite[relation].rows,
                each.defeated(relation),
            ]
            for each in (before, after)
        )
        rows = {row for one, other in zip(old, new, strict=True) for row in set(one) ^ set(other)}
        for row in in_order(rows):
            yield _Change(
                relation, row, before.tag(relation, row) or "undefined", after.tag(relation, row) or "undefined"
            )
