"""Argon behind the seam. Explaining, revising and the REPL are imported only when they are used."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from clair_machine.base.errors import ClairError, Source, clipped
from clair_machine.base.files import STANDARD_STREAM
from clair_machine.base.json_values import Json
from clair_machine.base.phrases import counted, joined
from clair_machine.base.runs import Result, Run, Step
from clair_machine.reasoners.argon import answers, display, records, runs
from clair_machine.reasoners.argon.model import Model
from clair_machine.reasoners.argon.reading.statements import DECLARATIONS, read_statements
from clair_machine.reasoners.argon.reading.tokens import RESERVED
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.runs import State
from clair_machine.reasoners.argon.slips import report_slips
from clair_machine.reasoners.argon.steps import RULES
from clair_machine.reasoners.argon.values import in_order, rows_json
from clair_machine.seam.explanations import Conclusion, Explanation, Findings, Reasoner
from clair_machine.seam.language import Language, Program
from clair_machine.seam.options import Flag, Options, View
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


class Argon(Language[State], Reasoner):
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

    def check(self, term: State) -> Findings:
        program = term.program
        sizes = {"clause": len(program.clauses), "fact": sum(map(len, program.facts.values()))}
        cycles = [
            sorted({rule.clause.head.relation for rule in component.rules})
            for component in program.components
            if component.has_negation_cycle
        ]
        lines = [f"no error found in {' and '.join(counted(size, noun) for noun, size in sizes.items())}"]
        lines += [f"a cycle through negation may leave tuples undefined: {joined(cycle)}" for cycle in cycles]
        return Findings(
            lines, {"ok": True, "clauses": sizes["clause"], "facts": sizes["fact"], "negation_cycles": cycles}
        )

    def explain(self, result: Result[State], subject: Source | None) -> Explanation:
        from clair_machine.reasoners.argon.explaining.explanations import explanation

        return explanation(result.term.program, _model(result), subject)

    def conclusions(self, result: Result[State], subject: Source | None) -> Iterator[Conclusion]:
        from clair_machine.reasoners.argon.explaining.documents import conclusions

        return conclusions(result.term.program, _model(result), subject)

    def revise(self, term: State, fuel: int, retracted: Sequence[str], settings: Sequence[str]) -> Findings:
        from clair_machine.reasoners.argon.revision import revision

        if settings:
            raise ClairError("--set does not suit argon, whose facts have no confidence", hint="use --add or --retract")
        return revision(term, fuel, self._given.get("add", ()), retracted)


def _model(result: Result[State]) -> Model:
    if (model := runs.model_at(result.term)) is None:
        raise ClairError("there is nothing to explain, since the run did not finish")
    return model


def language_named(name: str) -> Argon:
    return Argon()
