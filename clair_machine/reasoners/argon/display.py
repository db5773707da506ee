"""States and steps in words."""

import textwrap
from collections.abc import Iterator

from clair_machine.base.errors import printable
from clair_machine.base.marks import marked
from clair_machine.base.phrases import counted
from clair_machine.reasoners.argon.answers import table_lines
from clair_machine.reasoners.argon.rulebase import RuleBase
from clair_machine.reasoners.argon.runs import State, evaluations_of, model_at, true_so_far
from clair_machine.reasoners.argon.steps import Event
from clair_machine.reasoners.argon.values import Row, in_order, tuple_text
from clair_machine.seam.options import View

_IN_A_SUMMARY = 4
_PARTS_PER_TUPLE = 10
_VERBS = {
    "derive": "gives",
    "block": "gives",
    "prove": "proves",
    "defeat": "loses",
    "suppose": "possible:",
    "refute": "false:",
    "undefined": "neither true nor false:",
}


def _listing(relation: str, shown: list[Row], count: int) -> str:
    more = f" and {count - len(shown):,} more" * (count > len(shown))
    return ", ".join(tuple_text(relation, row) for row in shown) + more


def _tuples(program: RuleBase, event: Event, most: int | None) -> str:
    victim = program.victims.get(event.relation)
    return _listing(victim.head.relation if victim else event.relation, in_order(event.rows, most), len(event.rows))


def summary(program: RuleBase, event: Event, most: int | None = _IN_A_SUMMARY) -> str:
    """Such as `can_vote.adult gives can_vote("ann")`."""
    victim, tuples = program.victims.get(event.relation), _tuples(program, event, most)
    round = f"round {event.round:,}: " * (event.round > 1 or event.rule in ("suppose", "prove"))
    if event.by and victim:
        return f"{round}{event.by.clause.name} blocks {victim.name} for {tuples}"
    subject = f"{event.by.clause.name} " if event.by else ""
    return f"{round}{subject}{_VERBS[event.rule]} {f'that {victim.name} is blocked for ' if victim else ''}{tuples}"


def _wrapped(text: str, view: View) -> str:
    if view.width is None:
        return text
    return textwrap.fill(text, view.width, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)


def _most(view: View) -> int | None:
    return None if view.budget is None else max(view.budget // _PARTS_PER_TUPLE, 1)


def step_text(state: State, event: Event, view: View) -> str:
    """Before the step, its clauses are marked. After it, its tuples are."""
    rules = [event.by] if event.by else state.program.rules_of[event.relation][: _most(view)]
    clauses = [_wrapped(text, view) for text in dict.fromkeys(rule.clause.text for rule in rules)]
    if state.position and state.history.event(state.position - 1) is event:
        return "\n".join([*clauses, marked(_wrapped(summary(state.program, event, _most(view)), view))])
    return marked("\n".join(clauses))


def state_text(state: State, view: View) -> str:
    lines = list(_state_lines(state, view))
    if view.budget is not None and len(lines) > view.budget:
        lines[view.budget :] = [f"… and {counted(len(lines) - view.budget, 'more line')}"]
    return " ".join(lines) if view.width is None else "\n".join(lines)


def _state_lines(state: State, view: View) -> Iterator[str]:
    program, model, most = state.program, model_at(state), _most(view)
    if not state.position:
        yield from (_wrapped(printable(text), view) for text in program.texts)
        for relation, rows in program.stated.items():
            shown = in_order(rows, most and min(most, _IN_A_SUMMARY))
            yield _wrapped(f"{counted(len(rows), 'fact')}: {_listing(relation, shown, len(rows))}", view)
    elif model and (
        view.budget is None or sum(len(model.possible[each].rows) for each in program.shown) <= view.budget
    ):
        yield from table_lines(program, model, program.shown)
    elif most is None:
        true = true_so_far(state)
        for relation in (relation for relation in program.shown if true[relation]):
            yield _wrapped(_listing(relation, in_order(true[relation]), 0), view)
    else:
        for relation, tally in evaluations_of(state).tallies(state.position).items():
            if tally.count:
                yield _wrapped(_listing(relation, in_order(tally.first[:most]), tally.count), view)
            if model and (undefined := model.count_undefined(relation)):
                yield f"{relation}: {undefined:,} undefined"
