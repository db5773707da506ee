"""The part of a page that steps through traces, alone or side by side."""

import json
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from attrs import evolve

from clair_machine.base.errors import ClairError, clipped
from clair_machine.base.json_values import first_difference
from clair_machine.base.runs import Outcome
from clair_machine.seam.language import Program, fuel_for
from clair_machine.teach.loops import Loop, Scout
from clair_machine.teach.page.frames import BUDGETS, Frames
from clair_machine.teach.page.shell import Part, assets, page_html
from clair_machine.teach.page.texts import JsonObject, Texts
from clair_machine.teach.strides import Pace
from clair_machine.trace.comparing import compare
from clair_machine.trace.records import Ending, Header, StepRecord, Trace, record

_LONGEST_LABEL = 200


class Side(NamedTuple):
    """What one file holds."""

    label: str
    traces: Iterator[Trace]
    own: bool = False
    """Whether this machine is running a program, and not reading a trace."""
    loops: Sequence[Loop | None] = ()
    """For each of its own runs, the loop at which it was cut short."""
    repls: Sequence[Sequence[str]] = ()
    """For each of its first runs, the command that opens it in the REPL, where no state need be cut."""

    @classmethod
    def running(cls, label: str, program: Program, fuel: int | None, *others: Program, whole: bool = False) -> "Side":
        """The runs of some programs. A loop is shown once, unless the `whole` run is needed to compare it."""
        traces, loops = [], []
        for each in (program, *others):
            # Another strategy refuses to be recorded. Its records never leave the page, which names it.
            most = fuel_for(each.language, fuel)
            header = (
                Header(each.name, each.language, most, each.term)
                if each.language.teaching.caveat
                else Header.of(each, most)
            )
            loops.append(loop := None if whole else Scout(header.language, header.term, most).loop_by(most))
            traces.append(record(evolve(header, fuel=loop.again) if loop else header, compact=True))
        return cls(label, iter(traces), own=True, loops=loops)


class Page:
    """Each run in it is the traces at one position of the files: one trace, or two to compare."""

    def __init__(self, sides: Sequence[Side], pace: Pace | None = None, *, expand: bool = False) -> None:
        """`pace` and `expand` say how the page opens. Its reader can change both.

        Two sides open with their functions written out, since a trace has no names.
        """
        self.refusal: ClairError | None = None
        """The limit that cut a program's run short, if one did."""
        self._sides, self._pace, self._expand = sides, pace or Pace(), expand or len(sides) > 1
        self._texts = Texts()
        self._semantics: dict[str, JsonObject] = {}
        self._runs = [self._run(*each) for each in enumerate(zip_longest(*(side.traces for side in sides)))]

    def data(self) -> JsonObject:
        """All that `drawFrame` of draw.js needs, as plain JSON values."""
        pace = "calls" if self._pace.calls or self._pace.over else ",".join(sorted(self._pace.only))
        opening = {"pace": pace, "expand": self._expand}
        steps = {"runs": self._runs, "semantics": self._semantics, "lines": list(self._texts.lines)}
        return steps | {"opening": opening, "budgets": BUDGETS}

    @property
    def title(self) -> str:
        return str(self._runs[0]["name"])

    @property
    def is_one_finished_run(self) -> bool:
        """Whether it shows just one program, and this machine too runs that to its end."""
        if len(self._sides) > 1 or (len(self._runs) > 1 and not self._sides[0].own):
            return False
        return any(_is_finished(run["sides"][0]["frames"]) for run in self._runs)

    def part(self) -> Part:
        script = assets("graph.js", "draw.js", "page.js")
        return Part(self.data(), assets("page.html"), assets("page.css"), script, assets("controls.html"))

    def html(self) -> str:
        """A page with nothing but the steps."""
        return page_html(self.title, [self.part()])

    def _run(self, at: int, traces: Sequence[Trace | None]) -> JsonObject:
        framings = [
            trace and Frames(trace, self._texts, own=side.own, loop=side.loops[at] if side.loops else None)
            for side, trace in zip(self._sides, traces, strict=True)
        ]
        present = [framing for framing in framings if framing]
        run: JsonObject = {"name": clipped(present[0].trace.header.name, _LONGEST_LABEL)}
        if caveat := present[0].language.teaching.caveat:
            run["caveat"] = caveat
        if len(present) == 2:
            run |= _comparison(*present)
        elif len(framings) == 2:
            run |= {"divergence": 0, "verdict": "Only one of the files has this trace."}
        for framing in present:
            deque(framing.trace.records, maxlen=0)
            self.refusal = self.refusal or framing.refusal
        sides = [self._side(side, at, framing) for side, framing in zip(self._sides, framings, strict=True)]
        return run | {"sides": sides}

    def _side(self, side: Side, at: int, framing: Frames | None) -> JsonObject:
        label = clipped(side.label, _LONGEST_LABEL)
        if framing is None:
            return {"label": label, "credit": "has no trace at this position", "frames": []}
        language = framing.language
        key = f"{language.name}, {language.teaching.caveat}" if language.teaching.caveat else language.name
        if key not in self._semantics:
            rules = {name: [rule.formula, rule.explanation] for name, rule in language.rules.items()}
            self._semantics[key] = {
                "rules": rules,
                "keywords": sorted(language.traits.keywords),
                "noun": language.traits.wording.noun,
                "rewrites": not language.traits.records_changes,
                "indices": "indices" in language.traits.shared_flags,
            }
        credit = f"{_producer(framing.trace.header, side.own)}, under the {language.name} semantics"
        if language.teaching.caveat:
            credit = f"the terms of the {language.name} semantics, reduced by this machine in another order"
        beliefs = []
        if len(self._sides) == 1:
            framing.add_calls(self._pace if self._pace.over else Pace(calls=True))
            beliefs = language.teaching.beliefs(framing.trace.header.term, framing.confirmed_steps)
        frames = [{name: part for name, part in frame.items() if part not in (None, False)} for frame in framing.frames]
        about: JsonObject = {"label": label, "credit": credit, "semantics": key}
        if at < len(side.repls):
            about["repl"] = side.repls[at]
        return about | {"frames": frames, "beliefs": beliefs, "definitions": framing.definitions()}


def drawing_script() -> str:
    """The JavaScript that draws a frame, without the page's controls."""
    return assets("element.js", "graph.js", "draw.js")


def drawing_style() -> str:
    """The CSS that goes with `drawing_script`."""
    return assets("draw.css")


def _is_finished(frames: Sequence[JsonObject]) -> bool:
    return frames[-1]["outcome"] == Outcome.VALUE and not any("remark" in frame for frame in frames)


def _producer(header: Header, own: bool) -> str:
    if own:
        return "run by this machine"
    if header.producer is None:
        return "a trace that names no producer"
    producer = header.producer if isinstance(header.producer, str) else _as_text(header.producer)
    return f"a trace produced by {clipped(producer, _LONGEST_LABEL)}"


def _as_text(producer: object) -> str:
    try:
        return json.dumps(producer, ensure_ascii=False, default=str)
    except (ValueError, RecursionError):
        return "a tool whose description is too large to show"


def _comparison(first: Frames, second: Frames) -> JsonObject:
    """Reads both framings as far as their divergence."""
    divergence = compare(first.trace, second.trace)
    if divergence is None:
        return {"verdict": "The traces agree in all that both record."}
    left, right = divergence.sides
    if divergence.languages:
        reason = "they are of different languages"
    elif isinstance(left, Ending) != isinstance(right, Ending):
        reason = "one ends where the other goes on"
    elif left and right and left.term is not None and right.term is not None and left.term != right.term:
        reason = f"the {first.language.traits.wording.noun}s differ"
        first.mark_difference(second)
        second.mark_difference(first)
    elif isinstance(left, StepRecord) and isinstance(right, StepRecord):
        changed = left.change is not None and right.change is not None and first_difference(left.change, right.change)
        reason = "the changes differ" if changed else "the rules differ"
    else:
        reason = "the endings differ"
    return {"divergence": divergence.step, "verdict": f"The traces diverge at step {divergence.step:,}: {reason}."}
