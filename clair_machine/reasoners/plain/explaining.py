"""Explains a finished run: what each premise contributed, what was never asked, and the same as a belief document."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial

from clair_machine.base.errors import Source
from clair_machine.base.numbers import fraction_text
from clair_machine.base.phrases import counted, joined
from clair_machine.beliefs.documents.exporting import Conclusion
from clair_machine.reasoners.plain.answers import canonical_key
from clair_machine.reasoners.plain.display import interval_text, measure_text, thresholds_text, value_word
from clair_machine.reasoners.plain.expressions import Missing, value_of
from clair_machine.reasoners.plain.intervals import Intervals
from clair_machine.reasoners.plain.knowledge import Node, beneath
from clair_machine.reasoners.plain.measures import scaled
from clair_machine.reasoners.plain.states import State, inputs_asked, intervals_at
from clair_machine.reasoners.plain.values import ONE, Use, printed, shown, truth
from clair_machine.seam.explanations import Explanation, Reason
from clair_machine.seam.subject import Standing, Topic

LEGEND = {
    "measure": "how far the premises speak for a hypothesis, from −1 to 1. [a, b] is where more answers could put it",
    "unknown": "its measure lies between its two thresholds, or the answer was not known",
    "open": "more answers could still change it",
}
_HOW = {
    "pool": "the pool",
    "uand": "the least",
    "uor": "the greatest",
    "unot": "minus the pool",
    "dand": "whether all reach {}",
    "dor": "whether any reaches {}",
}
_HOLDS = {"true": True, "false": False}


def _goals(state: State, subject: Source | None) -> list[Node]:
    """The subject; or else the hypotheses that were evaluated, less those that another of them rests on."""
    knowledge = state.program.knowledge
    if subject:
        return [knowledge.named(canonical_key(subject.text))]
    evaluated = dict.fromkeys(event.node for event in state.past if event.node and event.rule == "verdict")
    candidates = list(evaluated or knowledge.hypotheses.values())
    inner = set(beneath([member for node in candidates for member, _ in node.members]))
    return [node for node in candidates if node not in inner]


def explanation(state: State, subject: Source | None) -> Explanation:
    return _explanation(_goals(state, subject), state, inputs_asked(state))


def topics(state: State) -> Iterator[Topic]:
    """Every hypothesis, beginning with the goals of the run."""
    asked = inputs_asked(state)
    for node in dict.fromkeys([*_goals(state, None), *state.program.knowledge.hypotheses.values()]):
        word = value_word(node, intervals_at(state))
        yield Topic(node.text, Standing(word, _HOLDS.get(word)), partial(_explanation, [node], state, asked))


def _explanation(goals: Sequence[Node], state: State, asked: list[str]) -> Explanation:
    intervals = intervals_at(state)
    roots = [Reason(_claim(goal, intervals), _standing(goal, intervals), data=_data(goal, intervals)) for goal in goals]
    first_uses = dict(zip(goals, roots, strict=True))
    pending = [(member, factor, root) for goal, root in first_uses.items() for member, factor in goal.members][::-1]
    while pending:
        node, factor, parent = pending.pop()
        reason = _premise(node, factor, intervals, in_test=parent.data["kind"] == "test")
        parent.grounds.append(reason)
        if first_uses.setdefault(node, reason) is reason:
            pending += [(member, inner, reason) for member, inner in reversed(node.members)]
        elif node.members:
            reason.grounds.append(first_uses[node])
    unasked = {goal: _unasked(beneath([goal]), intervals) for goal in goals if goal.kind == "hypothesis"}
    findings = [line for goal, names in unasked.items() if names for line in _why_not_asked(goal, names, intervals)]
    claims = joined([root.claim for root in roots]) if roots else "there is no hypothesis"
    never = list(dict.fromkeys(name for names in unasked.values() for name in names))
    return Explanation(
        f"{claims}, after {counted(len(asked), 'question')}", roots, findings, {"asked": asked, "never_asked": never}
    )


def _unasked(nodes: Sequence[Node], intervals: Intervals) -> list[str]:
    return [node.text for node in nodes if node.kind == "input" and node not in intervals.values]


def _claim(node: Node, intervals: Intervals) -> str:
    if node.kind == "input":
        return (
            f"{node.text} = {shown(intervals.values[node])}"
            if node in intervals.values
            else f"{node.text} was never asked"
        )
    if node.kind == "hypothesis":
        return f"{node.text} is {value_word(node, intervals)}"
    if node.kind == "test":
        value = value_of(node.expression, intervals.load)
        return f"{node.text} is {'open' if isinstance(value, Missing) else printed(truth(value))}"
    low, high = intervals.interval(node)
    threshold = node.thresholds[0]
    if node.kind in ("dand", "dor"):
        label = " is " + ("open" if low < high else printed(low > 0 if low else None))
    else:
        label = (
            ""
            if node.kind == "pool"
            else " is true"
            if low >= threshold
            else " is false"
            if high < threshold
            else " is open"
        )
    return ("{…}" if node.kind == "pool" else f"{node.kind}(…)") + label


def _standing(node: Node, intervals: Intervals) -> str:
    if node.kind == "hypothesis":
        return f"measure {interval_text(*intervals.interval(node))}; {thresholds_text(node)}"
    return _HOW.get(node.kind, "").format(measure_text(node.thresholds[0]))


def _data(node: Node, intervals: Intervals) -> dict[str, object]:
    return {"kind": node.kind, "interval": list(map(fraction_text, intervals.interval(node)))}


def _premise(node: Node, factor: Fraction, intervals: Intervals, *, in_test: bool) -> Reason:
    if in_test:
        data = {"kind": "input"} if node.kind == "input" else _data(node, intervals)
        return Reason(_claim(node, intervals), _standing(node, intervals), data=dict(data))
    given = intervals[node].given
    low, high = map(Fraction, scaled(given, factor))
    share = interval_text(low, high)
    if factor != 1:
        share = f"{interval_text(*given)} × {measure_text(factor)} = {share}"
    note = "; ".join(filter(None, [f"{'gives' if low == high else 'could give'} {share}", _standing(node, intervals)]))
    data = _data(node, intervals) | {
        "factor": fraction_text(factor),
        "contribution": [*map(fraction_text, (low, high))],
    }
    return Reason(_claim(node, intervals), note, against=high < 0, data=data)


def _why_not_asked(goal: Node, names: list[str], intervals: Intervals) -> Iterator[str]:
    standing, where = intervals[goal], interval_text(*intervals.interval(goal))
    false_below, true_from = map(measure_text, goal.thresholds)
    yield f"never asked for {goal.text}: {joined(names)}"
    if standing.is_open:
        possible = {"false": standing.may_be_false, "unknown": standing.may_be_unknown, "true": standing.may_be_true}
        values = " or ".join(word for word in possible if possible[word])
        yield f"  Its measure lies in {where}, so more answers could still make it {values}."
        return
    bound = {True: f"at or above {true_from}", False: f"below {false_below}"}.get(standing.value or False)
    bound = f"between its thresholds, {false_below} and {true_from}" if standing.value is None else bound
    stays = "stays at" if standing.low == standing.high else "stays in"
    yield f"  Whatever the answers, its measure {stays} {where}, {bound}."


def conclusions(state: State, subject: Source | None) -> Iterator[Conclusion]:
    """The known inputs and the hypotheses. A confidence is (measure + 1) / 2, with the middle of an interval."""
    intervals = intervals_at(state)
    assigned = {event.node for event in state.past if event.rule == "assign"}
    goals = _goals(state, subject)
    for node in sorted(beneath(goals), key=lambda node: (node.kind != "input", node in goals, node.index)):
        confidence = round((intervals.middle(node) + 1) / 2, 4)
        if node.kind == "hypothesis":
            named = _named_premises(node)
            premises = [each for each in named if each.kind == "hypothesis" or each in intervals.values]
            conditions = [f"{name} is answered" for name in _unasked(named, intervals)]
            yield Conclusion(
                node, node.text, confidence, "self", premises, conditions, any_premise=True, name=node.text
            )
        elif node in intervals.values:
            value, source = intervals.values[node], "ctx" if node in assigned else "user"
            if value is None or Use.TRUTH in node.uses:
                yield Conclusion(node, node.text, confidence, source)
            else:  # a number or a string has no measure
                yield Conclusion(node, f"{node.text} = {shown(value)}", ONE, source)


def _named_premises(hypothesis: Node) -> list[Node]:
    """The inputs and hypotheses that its premises mention."""
    found: dict[Node, None] = {}
    pending = [member for member, _ in reversed(hypothesis.members)]
    while pending:
        if (node := pending.pop()).kind in ("input", "hypothesis"):
            found[node] = None
        else:
            pending += [member for member, _ in reversed(node.members)]
    return list(found)
