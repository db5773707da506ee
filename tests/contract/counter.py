"""A counter machine. No file of the package knows it, so whatever the tools do with it, they do through the seam.

A program has one instruction a line: `inc a`, `dec a 5` (go to line 5 if `a` is 0), `jump 1` or `fail`.
"""

import re
from fractions import Fraction
from typing import NamedTuple

from clair_machine.base.errors import ClairError, Origin, RunError
from clair_machine.base.json_text import ShapeError
from clair_machine.base.marks import marked
from clair_machine.beliefs.documents.exporting import Conclusion
from clair_machine.beliefs.reasoning import Reasoning
from clair_machine.seam.explanations import Explanation, Reason
from clair_machine.seam.findings import Code
from clair_machine.seam.history import History, HistoryRun, Moment
from clair_machine.seam.language import Language, NamedRule, Program
from clair_machine.seam.options import Flag
from clair_machine.seam.subject import Question, Standing, Topic
from clair_machine.seam.traits import Traits

INSTRUCTION = re.compile(r"inc [a-z]|dec [a-z] [0-9]+|jump [0-9]+|fail")
NO_SUCH_LINE = Code("no-such-line", "A jump leads to line 0.")


class Event(NamedTuple):
    rule: str
    line: int
    counters: dict


def events(lines):
    at, counters = 1, {}
    while 1 <= at <= len(lines):
        line, (word, *operands) = at, lines[at - 1].split()
        at += 1
        if word == "fail":
            raise RunError("failed", f"line {line} says so")
        if word == "jump" or (word == "dec" and not counters.get(operands[0])):
            word, at = "jump", int(operands[-1])
        else:
            counters = counters | {operands[0]: counters.get(operands[0], 0) + (1 if word == "inc" else -1)}
        yield Event(word, line, counters)


def counters_of(moment):
    return moment.past[-1].counters if moment.position else {}


class CounterSubject(Reasoning):
    def conclusions(self):
        for name, n in counters_of(self.result.term).items():
            yield Topic(name, Standing(str(n)), lambda: self.explain(Question())[0])

    def explain(self, question):
        steps = [Reason(event.rule, f"line {event.line}") for event in self.result.term.past]
        return [Explanation("why the counters stand so", [Reason(str(counters_of(self.result.term)), grounds=steps)])]

    def beliefs(self, node):
        return (Conclusion(name, f"{name} is {n}", Fraction(1)) for name, n in counters_of(self.result.term).items())


class Counter(Language):
    name = "counter"
    traits = Traits(
        ".counter",
        keywords=("inc", "dec", "jump", "fail"),
        flags=(Flag("only", "Print this counter alone.", "NAME", ("run",)),),
    )

    def __init__(self, only=None):
        self.only = only
        self.rules = {
            "inc": NamedRule("inc", "a ⟶ a + 1", "Add one to a counter."),
            "dec": NamedRule("dec", "a ⟶ a − 1", "Take one from a counter."),
            "jump": NamedRule("jump", "go to a line", "Go on at another line."),
        }

    def read(self, source, options):
        for line in re.finditer(".+", source.text):
            if not INSTRUCTION.fullmatch(line[0]):
                raise ClairError("this is no instruction", Origin(source, *line.span()), code="C1")
        for jump in re.finditer("^jump 0$", source.text, re.MULTILINE):
            NO_SUCH_LINE.report("there is no line 0, so the run ends here", Origin(source, *jump.span()))
        lines = re.findall(".+", source.text)
        return Program(Moment(History(lines, events)), Counter(options.flags.get("only")))

    def start(self, term, fuel, engine=None, *, detailed=False):
        return HistoryRun(term, fuel)

    def encode(self, term):
        return term.program

    def decode(self, line, key):
        lines = line[key]
        if type(lines) is not list or not all(type(each) is str and INSTRUCTION.fullmatch(each) for each in lines):
            raise ShapeError(line, key, "expected a list of instructions")
        return Moment(History(lines, events))

    def change(self, step):
        return {"line": step.path.line, "counters": step.path.counters}

    def answer(self, result):
        return {"counters": counters_of(result.term)}

    def show(self, term, view, focus=None):
        counters = [f"{name} = {n}" for name, n in counters_of(term).items() if self.only in (None, name)]
        return "  ".join([marked(term.program[focus.line - 1]), *counters] if focus else counters)

    def summary(self, step):
        return f"line {step.path.line}"

    def subject(self, program, opening):
        return CounterSubject(program, opening)


def language_named(name):
    return Counter()
