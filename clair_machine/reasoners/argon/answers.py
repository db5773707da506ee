"""The result of a run: as JSON, as tables, as counts and as CSV."""

from collections.abc import Iterator, Mapping, Sequence, Set
from decimal import Decimal
from itertools import chain
from operator import itemgetter

from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted
from clair_machine.base.tables import side_by_side
from clair_machine.reasoners.argon.model import DEFEASIBLE, DEFEATED, DEFINITE, Model
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.values import Row, Value, decimal_text, in_order, rows_json, value_text
from clair_machine.seam.findings import Code

_UNDEFINED_LEFT_OUT = Code("undefined-left-out", "A CSV file leaves out the tuples that are undefined.")

_WIDEST_PADDING = 40


def tagged(model: Model, relation: str) -> tuple[list[Row], list[str]]:
    """The true and the defeated tuples in order, and their tags."""
    true, definite, defeated = model.true[relation].rows, model.definite[relation].rows, model.defeated(relation)
    rows = in_order([*true, *defeated])
    if len(definite) == len(rows):
        return rows, [DEFINITE] * len(rows)
    return rows, [DEFEATED if row in defeated else DEFINITE if row in definite else DEFEASIBLE for row in rows]


def answer_json(model: Model, relations: Sequence[str]) -> dict[str, Json]:
    true, undefined, tags = {}, {}, {}
    for relation in relations:
        rows, marks = tagged(model, relation)
        tags[relation] = list(zip(marks, rows_json(rows), strict=True))
        true[relation] = [row for mark, row in tags[relation] if mark != DEFEATED]
        undefined[relation] = rows_json(in_order(model.undefined(relation)))
    parts: dict[str, dict[str, Json]] = {"true": true, "undefined": undefined, "tags": tags}
    return {key: {relation: rows for relation, rows in part.items() if rows} for key, part in parts.items()}


def counts_json(model: Model, relations: Sequence[str]) -> dict[str, Json]:
    counts = {
        name: {"true": len(model.true[name].rows), "undefined": model.count_undefined(name)} for name in relations
    }
    return {"counts": counts}


def count_lines(model: Model, relations: Sequence[str]) -> Iterator[str]:
    for relation in relations:
        yield f"{relation}: {len(model.true[relation].rows)} true, {model.count_undefined(relation)} undefined"


def table_lines(program: RuleBase, model: Model, relations: Sequence[str]) -> Iterator[str]:
    """For each relation its true tuples, then the defeated ones, and apart from them the undefined ones."""
    for number, relation in enumerate(relations):
        rows, tags = tagged(model, relation)
        undefined = in_order(model.undefined(relation))
        if defeated := tags.count(DEFEATED):
            rows = [
                row for last in (False, True) for row, tag in zip(rows, tags, strict=True) if (tag == DEFEATED) == last
            ]
            tags = [tag for tag in tags if tag != DEFEATED] + [DEFEATED] * defeated
        summary = [f"{len(rows) - defeated:,} true"]
        summary += [
            f"{count:,} {kind}" for kind, count in (("defeated", defeated), ("undefined", len(undefined))) if count
        ]
        yield "\n" * bool(number) + f"{relation}({', '.join(program.columns(relation))}): {', '.join(summary)}"
        lines = row_lines(rows + undefined, tags + ["? "] * len(undefined))
        yield from lines[: len(rows)]
        if undefined:
            yield from ["  undefined:", *lines[len(rows) :]]


def row_lines(rows: list[Row], leads: list[str]) -> list[str]:
    """A line for each row, after its lead, with the values in columns."""
    if not rows or not rows[0]:
        return [f"  {lead}  ()" for lead in leads]
    table, numeric = [], []
    for at in range(len(rows[0])):
        values = list(map(itemgetter(at), rows))
        texts = {value: value_text(value) for value in set(values)}
        table.append(list(map(texts.__getitem__, values)))
        if str not in map(type, texts):
            numeric.append(at)
    lines = side_by_side(table, numeric, _WIDEST_PADDING)
    return [f"  {lead}  {line}" for lead, line in zip(leads, lines, strict=True)]


def unfinished_lines(true: Mapping[str, Set[Row]], relations: Sequence[str], *, only_count: bool) -> Iterator[str]:
    for relation in relations:
        yield f"{relation}: {len(true[relation])} true so far"
        if not only_count:
            yield from row_lines(in_order(true[relation]), ["… "] * len(true[relation]))


def write_relation(path: str, program: RuleBase, model: Model, relation: str) -> None:
    """Writes the true tuples as CSV."""
    from clair_machine.base.csv_output import write_csv

    rows = (map(_cell, row) for row in in_order(model.true[relation].rows))
    write_csv(path, chain([program.columns(relation)], rows))
    if undefined := model.count_undefined(relation):
        hint = f"`--relation {relation}` alone lists all"
        _UNDEFINED_LEFT_OUT.report(
            f"the CSV holds only true tuples, and leaves out {counted(undefined, 'undefined tuple')}", hint=hint
        )


class _Digits(Decimal):
    def __str__(self) -> str:
        return format(self, "f")  # never 1E-7


def _cell(value: Value) -> str | int | Decimal:
    """A ratio that has no decimal form is text, since a spreadsheet would read 1/3 as a date."""
    if isinstance(value, str) or (type(value) is int and value.bit_length() < 64):
        return value
    digits = decimal_text(value)
    return _Digits(digits) if digits else value_text(value)
