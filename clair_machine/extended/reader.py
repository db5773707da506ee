"""Reads the extended language. Each method named `on_x` builds what the rule `x` of extended.peg matched."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any, ClassVar

from clair_machine.base.errors import ClairError, Origin
from clair_machine.base.matching import Building, Match
from clair_machine.base.numbers import rational_from
from clair_machine.calculus import methods
from clair_machine.calculus import terms as t
from clair_machine.calculus.conditions import Condition
from clair_machine.calculus.confidence import ONE
from clair_machine.calculus.justifications import UNSTATED, Justification
from clair_machine.calculus.terms import Term
from clair_machine.calculus.types import OMITTED, Function, MetaType, Type
from clair_machine.extended import justifications as j
from clair_machine.extended import terms as x
from clair_machine.extended.calls import CALLS
from clair_machine.extended.conditions import CONDITIONS, ConfidenceBelow, TimeElapsed
from clair_machine.extended.number_warnings import double_minuses, rounded_fraction
from clair_machine.extended.operators import KEYWORDS, OPERATORS, UNRESERVED_CALLS, Operator
from clair_machine.extended.types import CONF, INT, NEVER, Graded, ListType, MetaRange
from clair_machine.extended.values import list_of
from clair_machine.syntax.field_descriptions import signature
from clair_machine.syntax.ml_binders import Pattern, Prefix
from clair_machine.syntax.ml_reader import MlReader
from clair_machine.syntax.ml_words import CALLS as LEAN_CALLS
from clair_machine.syntax.ml_words import word_lists
from clair_machine.syntax.syntax_errors import UnknownNameError

_BY_TAG: dict[str, Callable[..., Any]] = {
    constructor.tag: constructor for constructor in (*j.JUSTIFICATIONS, *j.PROVENANCES, *CONDITIONS, *methods.METHODS)
}


class ExtendedReader(MlReader):
    grammar_files: ClassVar[tuple[Path, ...]] = (*MlReader.grammar_files, Path(__file__).with_name("extended.peg"))
    # `derive` and `aggregate` have a rule of their own here.
    word_lists = word_lists(KEYWORDS, [call for call in (*LEAN_CALLS, *CALLS) if call not in (t.Derive, t.Aggregate)])
    collapsed: ClassVar[tuple[str, ...]] = ("term", "application", "justification")
    expectations: ClassVar[dict[str, str]] = {
        **MlReader.expectations,
        **{"word_then": "`then`", "word_else": "`else`", "word_of": "`of` or `with`", "cons": "`::`"},
        **{"nil": "`[]`", "cons_pattern": "`x :: xs`"},
        "integer": "a number",
        "function": "the rule's function (a name, or a term in brackets)",
        "method": "multiplicative, conservative, independent or correlated",
        "provenance": 'literal, training, input("name") or oracle("name")',
        "condition": 'a condition (such as inputChanged("name") or timeElapsed(60000))',
    }
    wholes: ClassVar[Collection[str]] = (*MlReader.wholes, "function", "cons_pattern")
    matchers: ClassVar[dict[tuple[str, str], Callable[..., Term]]] = {**MlReader.matchers, ("[]", "x :: xs"): x.Match}
    base_types: ClassVar[dict[str, Type]] = {**MlReader.base_types, "Int": INT, "Conf": CONF, "Never": NEVER}
    calls: ClassVar[dict[str, Callable[..., Term]]] = {**MlReader.calls, **{call.tag: call for call in CALLS}}
    words: ClassVar[Collection[str]] = {*MlReader.words, *KEYWORDS, *UNRESERVED_CALLS, *base_types, "List", *_BY_TAG}

    def program(self, start: int) -> Term:
        term = super().program(start)
        self.findings += double_minuses(self.source, self.text, self._levels, KEYWORDS)
        return term

    def on_term(self, match: Match) -> Building[Term]:
        """Groups operators by precedence, with one stack of operands and one of the operators between them."""
        first, operations = match.children
        operands = [((yield first), first.start, first.end)]
        waiting: list[Operator] = []

        def apply_last() -> None:
            (left, start, _), (right, _, end) = operands[-2:]
            constructor, origin = waiting.pop().constructor, Origin(self.source, start, end)
            if constructor is x.Div and isinstance(left, x.Integer) and isinstance(right, t.LitNat):
                self.findings += rounded_fraction(left.value, right.value, origin)
            operands[-2:] = [(constructor(left, right, origin=origin), start, end)]

        for operation in operations:
            symbol, operand = operation.children
            operator = OPERATORS[self.token(symbol)]
            while waiting and waiting[-1].level >= operator.level + operator.groups_right:
                apply_last()
            waiting.append(operator)
            operands.append(((yield operand), operand.start, operand.end))
        while waiting:
            apply_last()
        return operands[0][0]  # type: ignore[no-any-return]

    def on_application(self, match: Match) -> Building[Term]:
        return super().on_term(self.with_calls(match) if UNRESERVED_CALLS else match)

    def with_calls(self, application: Match) -> Match:
        """Joins each unreserved call word that names no variable to the brackets after it."""
        head, suffixes = application.children
        atoms = [head]
        for atom in [suffix.children[1] for suffix in suffixes]:
            if atom.name == "group" and self.is_call_word(atoms[-1]):
                atoms[-1] = Match("call", atoms[-1].start, atom.end, (atoms[-1], atom))
            else:
                atoms.append(atom)
        suffixes = [Match("suffix", atom.start, atom.end, (None, atom)) for atom in atoms[1:]]
        return application._replace(children=(atoms[0], suffixes))

    def is_call_word(self, atom: Match) -> bool:
        if atom.name == "name" and self.token(atom) in UNRESERVED_CALLS:
            try:
                self.variable(atom)
            except UnknownNameError:
                return True
        return False

    def on_call(self, match: Match) -> Building[Term]:
        word, group = match.children
        _, first, rest = group.children
        call: Any = UNRESERVED_CALLS[self.token(word)]
        operands = yield from self.each([first, rest.children[1]] if rest.children else [first])
        if len(operands) != len(call.slots):
            raise ClairError(f"`{call.tag}` takes {signature(call)}", self.origin(match))
        term: Term = call(*operands, origin=self.origin(match))
        return term

    def on_prefixed(self, match: Match) -> Building[Term]:
        prefix, operand = match.children
        term, origin = (yield operand), self.origin(match)
        if self.token(prefix) == "not":
            return x.Not(term, origin=origin)
        if isinstance(term, t.LitNat) and term.value and self.token(operand).isdigit():
            return x.LitNeg(term.value, origin=origin)
        return x.Neg(term, origin=origin)

    def on_let_rec(self, match: Match) -> Building[Prefix]:
        _, name, parameters, declared, _, body, _ = match.children
        origin = self.origin(match, (self.name(name),))
        self.bind(self.name(name))
        lambdas = yield from self.parameters(parameters)
        kind = (yield declared[0].children[1]) if declared else OMITTED
        for _, (parameter,), place, _ in reversed(lambdas) if declared else ():
            if parameter is OMITTED:
                raise ClairError("where the result has a type, each parameter needs one too", place)
            kind = Function(parameter, kind)
        function = t.Lam(kind, self.completed(lambdas, (yield body)), origin=origin)
        return t.Let, (x.Fix(function, origin=origin),), origin, 1

    def on_if(self, match: Match) -> Building[Prefix]:
        return self.prefix(x.If, ((yield match.children[1]), (yield match.children[3])), match)

    def on_nil(self, _: Match) -> Pattern:
        return Pattern("[]", ())

    def on_cons_pattern(self, match: Match) -> Pattern:
        return Pattern("x :: xs", (self.name(match.children[0]), self.name(match.children[2])))

    def on_cons_group(self, match: Match) -> Pattern:
        return self.on_cons_pattern(match.children[1])

    def on_fixed(self, match: Match) -> Building[Term]:
        return x.Fix((yield match.children[1]), origin=self.origin(match))

    def on_list(self, match: Match) -> Building[Term]:
        return list_of((yield from self.items_of(match.children[1])), self.origin(match))

    def on_decimal(self, match: Match) -> Term:
        return x.LitConf(self.confidence(match), origin=self.origin(match))

    def on_ratio(self, match: Match) -> Term:
        value = rational_from(f"{self.token(match.children[2])}/{self.token(match.children[4])}", self.origin(match))
        return x.LitConf(self.in_range(value, match), origin=self.origin(match))

    def on_belief(self, match: Match) -> Building[Term]:
        _, _, payload, grade, _, annotations = match.children
        term, origin = (yield payload), self.origin(match)
        if not grade:
            return t.Belief(term, ONE, (yield from self.annotated(UNSTATED, annotations)), origin=origin)
        _, certainty, stated = grade[0].children
        is_literal = certainty.name == "own_certainty"
        confidence = self.confidence(certainty) if is_literal else (yield certainty)
        reason = yield from self.annotated((yield from self.reason(stated)), annotations)
        return (t.Belief if is_literal else x.BeliefOf)(term, confidence, reason, origin=origin)  # type: ignore[arg-type]

    def on_meta_belief(self, match: Match) -> Building[Term]:
        _, _, payload, _, level, _, confidence, stated, _, annotations = match.children
        if self.natural(level) == 0:
            raise ClairError("a belief about a belief has level 1 or more", self.origin(level))
        fields = (yield payload), self.natural(level), self.confidence(confidence)
        reason = yield from self.annotated((yield from self.reason(stated)), annotations)
        return x.MetaBelief(*fields, reason, origin=self.origin(match))

    def on_combination(self, match: Match) -> Building[Term]:
        word, _, items, _, using_before, by, using_after = match.children
        premises = yield from self.items_of([items])
        origin, derives = self.origin(match), self.token(word) == "derive"
        usings = using_before + using_after
        if len(usings) > 1:
            raise ClairError("one `using` is enough", self.origin(usings[1]))
        default = methods.Multiplicative() if derives else methods.Independent()
        method = (yield usings[0].children[1]) if usings else default
        if by:
            if not derives:
                raise ClairError("`by` goes only with `derive`", self.origin(by[0]))
            _, name, atom, projections = by[0].children
            function = yield atom
            for projection in projections:
                function = (t.Fst if self.token(projection) == ".1" else t.Snd)(function, origin=self.origin(by[0]))
            return x.DeriveBy(premises, method, self.string(name), function, origin=origin)
        if len(premises) == 2 and not usings:
            return (t.Derive if derives else t.Aggregate)(*premises, origin=origin)
        return (x.DeriveAll if derives else x.AggregateAll)(premises, method, origin=origin)

    def on_plain_method(self, match: Match) -> Any:
        return _BY_TAG[self.token(match)]()

    on_plain_origin = on_plain_method

    def on_correlated(self, match: Match) -> methods.Method:
        given = match.children[1]
        return methods.Correlated(self.confidence(given[0].children[1])) if given else methods.CorrelatedBySources()

    def on_list_type(self, match: Match) -> Building[Type]:
        return ListType((yield match.children[2]))

    def on_belief_type(self, match: Match) -> Building[Type]:
        return (yield from self.graded(match.children[2], 0, match.children[4])).as_type()

    def on_meta_type(self, match: Match) -> Building[Type]:
        kind = yield from self.graded(match.children[2], self.natural(match.children[5]), match.children[7])
        return MetaType(kind.payload, kind.level, kind.low) if kind.high == 1 else MetaRange(*kind)

    def graded(self, payload: Match, level: int, interval: Match) -> Building[Graded]:
        _, lower, upper, _ = interval.children
        low = self.confidence(lower)
        high = self.confidence(upper[0].children[1]) if upper else ONE
        if high != 1 and low > high:
            raise ClairError("this interval is empty: its lower bound is above its upper bound", self.origin(interval))
        return Graded((yield payload), level, low, high)

    def on_justification(self, match: Match) -> Building[Justification]:
        return (yield from self.annotated((yield match.children[0]), match.children[1]))

    def annotated(self, reason: Justification, annotations: list[Match]) -> Building[Justification]:
        for chosen in annotations:
            if chosen.name == "from":
                reason = j.From(reason, (yield chosen.children[1]))
            else:
                reason = j.Unless(reason, (yield from self.items_of(chosen.children[2])))
        return reason

    def on_assumption(self, match: Match) -> Any:
        """Builds any constructor that is written as a word with one string in brackets."""
        return _BY_TAG[self.token(match.children[0])](self.string(match.children[2]))

    on_named_origin = on_name_test = on_assumption

    def on_choice(self, match: Match) -> Building[Justification]:
        _, _, question, _, chosen, _, rejected, _ = match.children
        return j.Choice(self.string(question), (yield chosen), (yield rejected))

    def on_inference(self, match: Match) -> Building[Any]:
        word, _, name, _, premises, _ = match.children
        return _BY_TAG[self.token(word)](self.string(name), (yield premises))

    def on_level_test(self, match: Match) -> Condition:
        return ConfidenceBelow(self.confidence(match.children[2]))

    def on_time_test(self, match: Match) -> Condition:
        return TimeElapsed(self.natural(match.children[2]))
