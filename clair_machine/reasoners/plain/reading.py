"""Reads a program. The readers of nested parts are generators, so that deep nesting needs no deep stack."""

from fractions import Fraction

from clair_machine.base.errors import ClairError, Source, clipped, did_you_mean
from clair_machine.base.numbers import brief_text
from clair_machine.base.recursion import Recursive, unwind
from clair_machine.reasoners.plain.syntax import Expression, Hypothesis, Instruction, Item, Name, Premise, Statement
from clair_machine.reasoners.plain.tokens import CONSTANTS, OPERATORS, Tokens
from clair_machine.reasoners.plain.values import DEFAULT_THRESHOLDS, HALF, ONE

_COMPARISON, _PREFIX = 3, 6
_TIGHTNESS = {
    **{"||": 1, "or": 1, "&&": 2, "and": 2},
    **dict.fromkeys(("==", "!=", "<", "<=", ">", ">="), _COMPARISON),
    **{"+": 4, "-": 4, "*": 5, "/": 5},
}
_LONGEST_PREMISE = 30
"""So many tokens of a premise are kept, to show it by."""


def read_items(source: Source) -> list[Item]:
    return _Reader(Tokens(source)).items()


class _Reader:
    def __init__(self, tokens: Tokens) -> None:
        self.tokens = tokens

    def items(self) -> list[Item]:
        items: list[Item] = []
        while self.tokens.current.kind != "end":
            items.append(self.hypothesis() if self.tokens.current.text == "hypo" else self.statement())
        return items

    def hypothesis(self) -> Hypothesis:
        tokens, start = self.tokens, self.tokens.current.start
        tokens.expect("hypo")
        origin, name = tokens.here(), tokens.name("the name of a hypothesis")
        thresholds = self.thresholds() if tokens.accept("(") else None
        premises: list[Premise] = []
        handlers: dict[bool | None, list[Statement]] = {}
        tokens.expect("{")
        while not tokens.accept("}"):
            if tokens.accept("when"):
                self.handler(handlers)
                continue
            place = tokens.here()
            if tokens.accept("threshold"):
                if thresholds:
                    raise ClairError(f"`{clipped(name)}` has its thresholds already", place)
                thresholds = (self.in_range("a threshold"),) * 2
            else:
                tokens.expect("if", "`if`, `threshold`, `when` or `}`", ("if", "threshold", "when"))
                premises += unwind(self.premises())
            if tokens.current.text != "}":
                tokens.expect(";", "`cnf`, `,` or `;`" if premises else None, ("cnf",))
        if not premises:
            raise ClairError(f"`{clipped(name)}` has no premise", origin, "give it some, as in `if fever cnf 0.6;`")
        text = tokens.text_since(start)
        tokens.accept(";")
        return Hypothesis(name, text, origin, thresholds or DEFAULT_THRESHOLDS, premises, handlers)

    def thresholds(self) -> tuple[Fraction, Fraction]:
        tokens, start = self.tokens, self.tokens.current.start
        low = self.in_range("a threshold")
        high = self.in_range("a threshold") if tokens.accept(",") else low
        if low > high:
            raise ClairError("the threshold for false is above the one for true", tokens.since(start), "swap them")
        tokens.expect(")", "`,` or `)`")
        return low, high

    def in_range(self, noun: str) -> Fraction:
        start, value = self.tokens.current.start, self.tokens.number()
        if not -1 <= value <= 1:
            message = f"{noun} lies between -1 and 1, but this is {brief_text(value)}"
            raise ClairError(message, self.tokens.since(start), "write 60% as 0.6")
        return value

    def handler(self, handlers: dict[bool | None, list[Statement]]) -> None:
        tokens = self.tokens
        tokens.expect("self")
        if tokens.current.text not in CONSTANTS:
            raise tokens.unexpected("`true`, `false` or `unknown`", CONSTANTS)
        statements = handlers.setdefault(CONSTANTS[tokens.advance().text], [])
        tokens.expect("{")
        while not tokens.accept("}"):
            statements.append(self.statement())
        tokens.accept(";")

    def premises(self) -> Recursive[list[Premise]]:
        found = [(yield self.premise())]
        while self.tokens.accept(","):
            found.append((yield self.premise()))
        return found

    def premise(self) -> Recursive[Premise]:
        tokens, start = self.tokens, self.tokens.current.start
        if tokens.accept("("):
            expression: Expression = []
            yield self.expression(expression)
            tokens.expect(")")
            premise = Premise("test", "", ONE, expression=expression)
        elif tokens.accept("{"):
            premise = Premise("pool", "", ONE, members=(yield self.premises()))
            tokens.expect("}", "`cnf`, `,` or `}`", ("cnf",))
        elif tokens.current.text in OPERATORS:
            kind, threshold = tokens.advance().text, HALF
            tokens.expect("(")
            if tokens.current.kind == "number" or tokens.current.text in ("-", "+"):
                threshold = self.in_range("a threshold")
                tokens.expect(",")
            premise = Premise(kind, "", ONE, members=(yield self.premises()), threshold=threshold)
            tokens.expect(")", "`cnf`, `,` or `)`", ("cnf",))
        elif tokens.current.kind == "name":
            premise = Premise("name", "", ONE, self.name())
        else:
            error = tokens.unexpected("a premise")
            error.hint = error.hint or "an expression goes in brackets, as in `(!fever)`"
            raise error
        if tokens.current.text in _TIGHTNESS:
            raise ClairError("an expression must be in brackets", tokens.since(start), "write it as `(age > 65)`")
        text = tokens.text_since(start, _LONGEST_PREMISE)
        return premise._replace(text=text, factor=self.in_range("a factor") if tokens.accept("cnf", "??") else ONE)

    def name(self) -> Name:
        start, (key, arguments) = self.tokens.current.start, self.tokens.key()
        return Name(key, arguments, self.tokens.since(start))

    def statement(self) -> Statement:
        tokens, start = self.tokens, self.tokens.current.start
        name = None
        expression: Expression = []
        if tokens.accept("forward"):
            kind, name = "forward", self.name()
        elif tokens.accept("print"):
            kind = "print"
        elif tokens.current.kind == "name":
            kind, name = "assign", self.name()
            if not tokens.accept("="):
                error = tokens.unexpected("`=`")
                error.hint = did_you_mean(name.key, ("hypo", "print", "forward"), 0.5) or "to see a value, use `print`"
                raise error
        else:
            raise tokens.unexpected("a statement")
        if kind != "forward":
            unwind(self.expression(expression))
        tokens.expect(";")
        return Statement(kind, tokens.text_since(start), tokens.since(start), name, expression)

    def expression(self, code: Expression, least: int = 1) -> Recursive[None]:
        """Appends an expression whose operators bind at least so tightly."""
        tokens = self.tokens
        yield self.operand(code)
        while (tightness := _TIGHTNESS.get(tokens.current.text, 0)) >= least:
            origin, skip = tokens.here(), len(code)
            sign = {"and": "&&", "or": "||"}.get(text := tokens.advance().text, text)
            if sign in ("&&", "||"):
                code.append(Instruction("skip", None, origin))
            yield self.expression(code, tightness + 1)
            code.append(Instruction(sign, None, origin))
            if sign in ("&&", "||"):
                code[skip] = Instruction("skip", (sign == "||", len(code)), origin)
            if tightness == _COMPARISON == _TIGHTNESS.get(tokens.current.text):
                raise ClairError("comparisons do not chain", tokens.here(), "join two with `&&`")

    def operand(self, code: Expression) -> Recursive[None]:
        tokens, token = self.tokens, self.tokens.current
        origin = tokens.here()
        if tokens.accept("!", "not", "-"):
            yield self.expression(code, _PREFIX)
            code.append(Instruction("negate" if token.text == "-" else "!", None, origin))
        elif tokens.accept("("):
            yield self.expression(code)
            tokens.expect(")")
        elif tokens.accept("?"):
            code.append(Instruction("?", name := self.name(), name.origin))
        elif tokens.accept("lazy"):
            code.append(self.lazy())
        elif token.kind == "name":
            code.append(Instruction("name", name := self.name(), name.origin))
        elif token.kind in ("number", "string") or token.text in CONSTANTS:
            code.append(Instruction("constant", tokens.literal(), origin))
        else:
            raise tokens.unexpected("an expression")

    def lazy(self) -> Instruction:
        """`lazy h`, `lazy prv(h)` or `lazy rft(h)`. The paper also writes brackets after `lazy`."""
        tokens = self.tokens
        brackets, mode = int(tokens.accept("(")), "lazy"
        if tokens.current.text in ("prv", "rft") and tokens.following().text == "(":
            mode, _, brackets = tokens.advance().text, tokens.advance(), brackets + 1
        name = self.name()
        for _ in range(brackets):
            tokens.expect(")")
        return Instruction(mode, name, name.origin)
