"""Argon behind the seam. What asks why, and the REPL, are imported only when they are used."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from clair_machine.base.errors import ClairError, Source, clipped
from clair_machine.base.files import STANDARD_STREAM
from clair_machine.base.json_values import Json
from clair_machine.base.phrases import joined
from clair_machine.base.runs import Result, Run, Step
from clair_machine.reasoners.argon import answers, display, records, runs
from clair_machine.reasoners.argon.reading.statements import DECLARATIONS, read_statements
from clair_machine.reasoners.argon.reading.tokens import RESERVED
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.runs import State
from clair_machine.reasoners.argon.slips import report_slips
from clair_machine.reasoners.argon.steps import RULES
from clair_machine.reasoners.argon.values import in_order, rows_json
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import Flag, Options, View
from clair_machine.seam.subject import Opening, Subject
from clair_machine.seam.traits import Traits, Wording

_ENTRIES = """Type facts and rules to add them, or premises to query the result. Enter takes a step.
  fact Adult(ann);
  derive can_vote(p) :- Adult(p), not Felon(p);
  can_vote(p)"""
_TRAITS = Traits(
    ".ar",
    Wording(how_to_begin="type a fact or a rule, or `:load` a program", entries=_ENTRIES),
    keywords=("derive", "pub", "default", "label", "defeats", "for", "in", "from", *DECLARATIONS, *sorted(RESERVED)),
    flags=(
        Flag("count", "Print only how many tuples are true and undefined.", commands=("run",)),
        Flag("relation", "Print this relation alone.", "NAME", ("run",)),
        Flag("csv", "Write one relation's true tuples as CSV; - is standard output.", "OUT", ("run",)),
        Flag("add", "Add a fact, such as 'Felon(ann)'. --retract takes one too.", "FACT", ("revise",), repeats=True),
    ),
    default_fuel=runs.AMPLE_FUEL,
    source_limit=256 * 2**20,
)


class Argon(Language[State]):
    name = "argon"
    traits = _TRAITS
    rules = RULES

    def __init__(self, given: Mapping[str, Any] | None = None) -> None:
        self._given = given or {}

    def read(self, source: Source, options: Options) -> Program:
        program = RuleBase(read_statements(source, options.path.parent if options.path else Path()))
        report_slips(program, source)
        language = Argon(options.flags)
        language._check_flags(program)
        return Program(runs.begin(program), language, files=list(program.statements.files))

    def _check_flags(self, program: RuleBase) -> None:
        relation, output = self._given.get("relation"), self._given.get("csv")
        if relation is not None and relation not in program.arities:
            raise ClairError(f"there is no relation `{clipped(relation)}`", hint=program.hint_for(relation))
        if output is None:
            return
        if "count" in self._given:
            raise ClairError("--count cannot be combined with --csv")
        if len(self._relations(program)) != 1:
            raise ClairError("a CSV file holds one relation", hint=f"pick one with --relation: {joined(program.shown)}")

    def _relations(self, program: RuleBase) -> list[str]:
        return [self._given["relation"]] if "relation" in self._given else program.shown

    def start(self, term: State, fuel: int, engine: str | None = None, *, detailed: bool = False) -> Run[State]:
        return runs.start(term, fuel, engine, detailed=detailed)

    def enter(self, term: State | None, source: Source, options: Options) -> Program | str:
        from clair_machine.reasoners.argon.entries import entered

        result = entered(term, source)
        return result if isinstance(result, str) else Program(runs.begin(result), self)

    def encode(self, term: State) -> Json:
        return records.program_json(term.program)

    def decode(self, line: dict[str, Any], key: str) -> State:
        return runs.begin(records.program_from(line, key))

    def change(self, step: Step) -> Json:
        return records.change_json(step.term.program, step.path)

    def answer(self, result: Result[State]) -> dict[str, Json]:
        state, output = result.term, self._given.get("csv")
        relations, model = self._relations(state.program), runs.model_at(state)
        if output == STANDARD_STREAM:
            raise ClairError("--json and --csv cannot both go to standard output")
        if model is None:
            true = runs.true_so_far(state)
            if "count" in self._given:
                return {"counts_so_far": {relation: len(true[relation]) for relation in relations}}
            return {"true_so_far": {each: rows_json(in_order(true[each])) for each in relations if true[each]}}
        if output is not None:
            answers.write_relation(output, state.program, model, *relations)
        return (answers.counts_json if "count" in self._given else answers.answer_json)(model, relations)

    def report(self, result: Result[State], view: View) -> str | None:
        state, only_count = result.term, "count" in self._given
        relations, model = self._relations(state.program), runs.model_at(state)
        if "csv" in self._given:
            if model:
                answers.write_relation(self._given["csv"], state.program, model, *relations)
            return None
        if model is None:
            return "\n".join(answers.unfinished_lines(runs.true_so_far(state), relations, only_count=only_count))
        if only_count:
            return "\n".join(answers.count_lines(model, relations))
        return "\n".join(answers.table_lines(state.program, model, relations)) or "the program has no `derive` clause"

    def show(self, term: State, view: View, focus: Any = None) -> str:
        return display.state_text(term, view) if focus is None else display.step_text(term, focus, view)

    def summary(self, step: Step) -> str:
        return display.summary(step.term.program, step.path)

    def subject(self, program: Program, opening: Opening) -> Subject:
        from clair_machine.reasoners.argon.subject import ArgonSubject

        return ArgonSubject(program, opening)


def language_named(name: str) -> Argon:
    return Argon()
