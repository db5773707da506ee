"""Formats the decisions of a panel, as text or as JSON."""

import textwrap
from collections.abc import Iterator, Sequence

from clair_machine.base.errors import clipped
from clair_machine.base.json_values import Json
from clair_machine.base.numbers import brief_text
from clair_machine.base.phrases import counted, joined, listed
from clair_machine.beliefs.documents.report import table
from clair_machine.beliefs.panels.deciding import AGREED, INCOMPARABLE, Decision, Tally, TrustUpdate, Vote
from clair_machine.beliefs.panels.joining import PanelNetwork
from clair_machine.beliefs.panels.reading import WEIGHTED, Question
from clair_machine.beliefs.vertices import reached
from clair_machine.beliefs.wording import readable, rounded, shortened

_MOST_REASONS = 8
_WHOLE_WORDS: Json = {"break_long_words": False, "break_on_hyphens": False}


def verdict(decision: Decision) -> str:
    if decision.answer is None:
        return f"{'incomparable' if decision.outcome == INCOMPARABLE else 'no consensus'}, as {decision.obstacle}"
    manner = "agreed" if decision.outcome == AGREED else "with dissent"
    return f"{shortened(decision.answer)}, {manner}, at confidence {rounded(decision.confidence)}"


def rule_text(question: Question) -> str:
    return question.rule + ("" if question.quorum is None else f" {brief_text(question.quorum)}")


def terms(question: Question, decision: Decision) -> str:
    """How the question is decided, in a sentence."""
    text = f"by the rule `{rule_text(question)}`"
    text += f", with the trusts in {shortened(question.domain)}" if question.domain else ""
    text += f"; {listed(map(shortened, question.veto), 'and')} may veto" if question.veto else ""
    return text + (
        f"; it goes to the arbiter, {shortened(arbiter)}" if (arbiter := _arbiter(question, decision)) else ""
    )


def _arbiter(question: Question, decision: Decision) -> str | None:
    return question.arbiter if decision.answer is None else None


def tally_text(tally: Tally, question: Question) -> str:
    weight = f", summed strength {rounded(tally.weight)}" if question.rule == WEIGHTED else ""
    mean = "" if tally.mean is None else f", mean {rounded(tally.mean)}"
    spread = f"{mean}, least {rounded(tally.least)}" if tally.voters > 1 else ""
    return f"{counted(tally.voters, 'vote')}, pool {rounded(tally.pool)}{weight}{spread}"


def winner_first(decision: Decision) -> list[Tally]:
    return sorted(decision.tallies, key=lambda tally: tally.answer != decision.answer)


def strength_text(vote: Vote) -> str:
    return f"{rounded(vote.confidence)} × trust {rounded(vote.trust)} = {rounded(vote.strength)}"


def decision_lines(panel: PanelNetwork, decision: Decision, width: int) -> Iterator[str]:
    question = panel.questions[decision.question]
    yield from [f"{shortened(question.name)}: {verdict(decision)}", f"  {terms(question, decision)}"]
    for tally in winner_first(decision):
        side = "dissent, for" if decision.answer not in (None, tally.answer) else "for"
        yield from ["", f"  {side} {shortened(tally.answer)}: {tally_text(tally, question)}"]
        for vote in (vote for vote in decision.votes if vote.answer == tally.answer):
            yield f"    {shortened(vote.belief)}  {strength_text(vote)}"
            yield f'      "{clipped(panel.beliefs[vote.belief].content, 1000)}"'
            yield from (f"      {line}" for line in _reason_lines(panel, vote.belief, width - 4))
    if notes := list(remarks(panel, decision)):
        yield ""
        for note in notes:
            yield from textwrap.wrap(note, width, initial_indent="  ", subsequent_indent="    ", **_WHOLE_WORDS)


def _reason_lines(panel: PanelNetwork, node: str, width: int) -> Iterator[str]:
    """What a vote rests on directly, and the attacks on it or on anything beneath it."""
    values, premises = panel.settled(), panel.beliefs[node].premises
    reasons = [("because" if name in premises else "about", name) for name in panel.grounds_of(node)]
    reasons += [("undercut by", attacker) for attacker in attackers_of(panel, node)]
    shown = reasons[:_MOST_REASONS]
    rows = [(f"{word} {shortened(name)}", rounded(values[name]), panel.beliefs[name].content) for word, name in shown]
    yield from table(rows, width)
    if len(reasons) > len(shown):
        yield f"and {len(reasons) - len(shown):,} more, which `clair explain` shows"


def attackers_of(panel: PanelNetwork, node: str) -> list[str]:
    beneath = reached([node], lambda name: panel.beliefs[name].premises)
    found = (edge.origin for name in beneath for edge in panel.vertices[name].edges)
    return list(dict.fromkeys(name for name in found if name in panel.beliefs))


def remarks(panel: PanelNetwork, decision: Decision) -> Iterator[str]:
    """The shared evidence, and who abstains."""
    for agents, evidence in decision.shared.items():
        yield f"shared by {listed(map(shortened, agents), 'and')}: {joined(map(shortened, evidence))}"
    if silent := abstaining(panel, decision):
        yield f"abstaining: {', '.join(map(shortened, silent))}"


def abstaining(panel: PanelNetwork, decision: Decision) -> list[str]:
    return sorted(panel.agents.keys() - {vote.agent for vote in decision.votes})


def decision_json(panel: PanelNetwork, decision: Decision) -> dict[str, Json]:
    question = panel.questions[decision.question]
    winner = next((tally for tally in decision.tallies if tally.answer == decision.answer), None)
    return summary_json(decision) | {
        "votes": [_vote_json(panel, vote) for vote in decision.votes],
        "rule": rule_text(question),
        **{key: winner and getattr(winner, key) for key in ("pool", "mean", "least")},
        "tallies": [tally._asdict() for tally in decision.tallies],
        "shared": [{"agents": agents, "evidence": evidence} for agents, evidence in decision.shared.items()],
        "abstaining": abstaining(panel, decision),
        "obstacle": decision.obstacle,
        "arbiter": _arbiter(question, decision),
    }


def summary_json(decision: Decision) -> dict[str, Json]:
    return {key: getattr(decision, key) for key in ("question", "outcome", "answer", "confidence")}


def _vote_json(panel: PanelNetwork, vote: Vote) -> dict[str, Json]:
    def described(name: str) -> dict[str, Json]:
        return {"belief": name, "confidence": panel.settled()[name], "content": panel.beliefs[name].content}

    _, *grounds = reached([vote.belief], panel.grounds_of)
    reasons = {"reasons": list(map(described, grounds)), "attackers": attackers_of(panel, vote.belief)}
    return vote._asdict() | {"content": panel.beliefs[vote.belief].content} | reasons


def trust_lines(updates: Sequence[TrustUpdate], truth: str) -> Iterator[str]:
    yield from ["", f"  the trusts, given that {shortened(truth)} is true:" + " nobody voted" * (not updates)]
    rows = [
        (
            shortened(each.agent) + (f", in {shortened(each.domain)}" if each.domain is not None else ""),
            "right" if each.right else "wrong",
            f"{readable(each.before)} → {readable(each.after)}",
            "",
        )
        for each in updates
    ]
    yield from (f"    {line}".rstrip() for line in table(rows, 0))


def revision_lines(before: Sequence[Decision], after: Sequence[Decision]) -> Iterator[str]:
    for old, new in zip(before, after, strict=True):
        if (summary_json(old), old.obstacle) == (summary_json(new), new.obstacle):
            yield f"{shortened(new.question)}: still {verdict(new)}"
        else:
            yield from [f"{shortened(new.question)}: was {verdict(old)}", f"  and is now {verdict(new)}"]
