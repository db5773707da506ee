"""Explains the decision on a question: each vote with all its grounds, and what would be decided without a source."""

from collections.abc import Iterable, Iterator

from clair_machine.base.errors import LimitError
from clair_machine.base.numbers import fraction_text
from clair_machine.base.phrases import counted
from clair_machine.base.tables import aligned
from clair_machine.beliefs.documents.network import limits_for_trials
from clair_machine.beliefs.explaining import section
from clair_machine.beliefs.panels import report
from clair_machine.beliefs.panels.deciding import Decision, decide
from clair_machine.beliefs.panels.joining import PanelNetwork
from clair_machine.beliefs.panels.reading import Question, agent_of
from clair_machine.beliefs.vertices import SUPPORT, reached
from clair_machine.beliefs.wording import remark, rounded, shortened, working
from clair_machine.seam.explanations import Explanation, Reason


def explanation(panel: PanelNetwork, question: Question, work: int | None) -> Explanation:
    """`work` bounds the effort on sources, as in an `Audit`."""
    decision = decide(panel, question)
    grounds = _grounds(panel, (vote.belief for vote in decision.votes))
    root = Reason(question.name, report.terms(question, decision))
    for tally in report.winner_first(decision):
        is_dissent = decision.answer not in (None, tally.answer)
        side = Reason(tally.answer, report.tally_text(tally, question), against=is_dissent)
        for vote in (vote for vote in decision.votes if vote.answer == tally.answer):
            side.grounds.append(Reason(f"the vote of {vote.agent}", report.strength_text(vote), [grounds[vote.belief]]))
        root.grounds.append(side)
    sources = _sources(panel, decision)
    tried = sorted(_without_each(panel, question, sources, work), key=lambda pair: _rank(decision, pair[1]))
    lines = aligned([(shortened(source), _outcome(decision, without)) for source, without in tried])
    remarks = [*report.remarks(panel, decision), *section("the decision without each source or agent", lines, 0)]
    if untried := len(sources) - len(tried):
        remarks += ["", f"{counted(untried, 'source')} not tried: --rank-all takes the time"]
    without = [{"name": source} | report.summary_json(other) for source, other in tried]
    data = report.decision_json(panel, decision) | {"without": without}
    headline = f"{shortened(question.name)}: {report.verdict(decision)}"
    return Explanation(headline, [root], remarks[1:] if remarks[:1] == [""] else remarks, data)


def _grounds(panel: PanelNetwork, votes: Iterable[str]) -> dict[str, Reason]:
    """A reason for each belief beneath the votes. An attack is a reason of its own, with the attacker beneath it."""
    values, reasons = panel.settled(), {}
    for name in reached(votes, panel.beneath):
        vertex, value = panel.vertices[name], values[name]
        arithmetic = working(vertex, values, panel.source_index)
        claim = f"{name}: {rounded(value)}" + (f" = {arithmetic}" if arithmetic else "")
        note = " ".join(filter(None, [f'"{panel.beliefs[name].content}"', remark(vertex, panel)]))
        reasons[name] = Reason(claim, note, data={"name": name, "confidence": value and fraction_text(value)})
    for name, reason in reasons.items():
        for origin, kind, _ in panel.vertices[name].inputs:
            ground = reasons[origin]
            reason.grounds.append(ground if kind == SUPPORT else Reason(kind, grounds=[ground], against=True))
    return reasons


def _sources(panel: PanelNetwork, decision: Decision) -> list[str]:
    """The references and the agents that bear on the votes, and any model that several voters share."""
    nodes = list(reached((vote.belief for vote in decision.votes), panel.beneath))
    models = [item for evidence in decision.shared.values() for item in evidence if item.startswith("@model:")]
    return list(dict.fromkeys([*sorted({*panel.references(nodes), *models}), *sorted(set(map(agent_of, nodes)))]))


def _without_each(
    panel: PanelNetwork, question: Question, sources: Iterable[str], work: int | None
) -> Iterator[tuple[str, Decision]]:
    for tried, source in enumerate(sources):
        if work is not None and tried * len(panel.vertices) > work:
            return
        try:
            with limits_for_trials(work):
                decision = decide(panel, question, panel.values_after(panel.edits([], [source])))
        except LimitError:
            continue
        yield source, decision


def _rank(decision: Decision, without: Decision) -> tuple[bool, object]:
    """Another answer comes first, and then the largest move."""
    return without.answer == decision.answer, -abs((without.confidence or 0) - (decision.confidence or 0))


def _outcome(decision: Decision, without: Decision) -> str:
    is_same = report.summary_json(without) == report.summary_json(decision)
    return "no change" if is_same else report.verdict(without)
