"""What a step or a state looks like to a person, and what a trace records of it."""

from clair_machine.base.errors import clipped, printable
from clair_machine.base.json_values import Json
from clair_machine.base.marks import marked
from clair_machine.base.numbers import fraction_text
from clair_machine.reasoners.plain import display
from clair_machine.reasoners.plain.knowledge import Node
from clair_machine.reasoners.plain.machine import Event
from clair_machine.reasoners.plain.states import State, intervals_at
from clair_machine.reasoners.plain.values import printed, shown, value_json
from clair_machine.seam.options import View


def _hypotheses(event: Event) -> list[Node]:
    """Those whose intervals the step is about."""
    if event.question:
        return display.hypotheses_of(event.question)
    return [event.node] if event.node and event.rule in ("verdict", "handler") else []


def verdict_word(event: Event) -> str:
    return "open" if event.is_open else printed(event.value)


def change_json(after: State, event: Event) -> dict[str, Json]:
    change: dict[str, Json] = {}
    if event.node:
        change[event.node.kind] = event.node.text
    if event.rule == "ask":
        return change | {"for": [node.text for node in _hypotheses(event)]}
    if event.rule != "forward":
        change["value"] = "open" if event.is_open else value_json(event.value)
    if event.rule in ("contribute", "verdict"):
        intervals = intervals_at(after)
        ends = {node.text: list(map(fraction_text, intervals.interval(node))) for node in _hypotheses(event)}
        change["intervals"] = ends
    return change


def summary(event: Event) -> str:
    name = clipped(event.node.text) if event.node else ""
    if event.question and event.rule == "ask":
        return f"{name}, {display.purpose(event.question)}"
    if event.rule == "verdict":
        return f"{name} is {'still open' if event.is_open else printed(event.value)}"
    if event.rule == "handler":
        return f"{name} has become {printed(event.value)}"
    if event.rule == "print":
        return clipped(printed(event.value), 200)
    return name if event.rule == "forward" else f"{name} = {shown(event.value)}"


def step_text(state: State, event: Event, view: View) -> str:
    """The intervals that the step is about, or its statement."""
    if nodes := _hypotheses(event):
        is_before = not (state.position and state.history.events[state.position - 1] is event)
        if event.rule == "contribute" and is_before:  # the question has just shown them
            return ""
        return "\n".join(display.bar_lines(nodes, intervals_at(state), view.width))
    return marked(clipped(event.text, 500)) if event.text else ""


def state_text(state: State, view: View) -> str:
    """Each hypothesis as a bar, and then the inputs that are known and the lines that were printed."""
    intervals, most = intervals_at(state), view.budget and max(view.budget // 10, 3)
    nodes = list(state.program.knowledge.hypotheses.values())
    known = [f"{clipped(node.text)} = {shown(value)}" for node, value in list(intervals.values.items())[-(most or 0) :]]
    output = [printable(printed(event.value)) for event in state.past if event.rule == "print"]
    lines = list(display.bar_lines(nodes[:most], intervals, view.width))
    lines += [f"… and {len(nodes) - len(lines):,} more hypotheses"] * (len(lines) < len(nodes))
    lines += [f"… {len(intervals.values) - len(known):,} earlier inputs"] * (len(known) < len(intervals.values)) + known
    lines += [f"… {len(output) - most:,} earlier lines"] if most and len(output) > most else []
    return "\n".join(lines + [f"printed: {line}" for line in output[-(most or 0) :]])
