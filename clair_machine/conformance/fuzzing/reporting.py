"""Formats a finding, for the terminal and as JSON."""

from clair_machine.base.errors import printable
from clair_machine.base.json_values import Json, RawJson
from clair_machine.calculus.terms import Term
from clair_machine.conformance.fuzzing.campaign import Finding
from clair_machine.conformance.fuzzing.targets import Answer
from clair_machine.programs.semantics import Semantics
from clair_machine.seam.narration import rule_in_context
from clair_machine.syntax.display import display
from clair_machine.syntax.json_terms import to_json


def account(finding: Finding, label: str, semantics: Semantics, width: int) -> str:
    """What follows the headline of a finding. `label` is what the report calls the target."""
    question, answers, ours = finding.question, finding.answers, finding.question.expected

    def shown(term: Term) -> str:
        return display(term, width=max(width - 4, 30), notation=semantics.notation).replace("\n", "\n    ")

    def told(who: str, answer: Answer, how: str = "") -> list[str]:
        disputed = any(theirs.is_value != ours.is_value for theirs in answers)
        calls = f" calls it {'a' if answer.is_value else 'no'} value, and" if disputed else ""
        if answer.successor is None:
            return [f"  {who}{calls} takes no step"]
        return [f"  {who}{calls} steps{how} to", f"    {shown(answer.successor)}"]

    step = question.step
    lines = ["  the term", f"    {shown(question.term)}"]
    lines += told("this machine", ours, f", by {rule_in_context(step.rule, step.context)}," if step else "")
    for when, answer in zip(["at one time ", "at another "] if len(answers) > 1 else [""], answers, strict=False):
        lines += told(when + label, answer)
    first, second = (answer.successor for answer in (ours, ours, *answers)[-2:])
    if first and second and first != second and shown(first) == shown(second):
        lines += ["  the two in full", *(f"    {printable(to_json(term))}" for term in (first, second))]
    if mistake := finding.mistake:
        lines += [f"  the likely mistake is {mistake.name}", f"    {mistake.description}"]
    lines += ["  the term as JSON", f"    {printable(question.text)}"]
    if not finding.fails_alone:
        lines.append(f"  its answer was due to term {finding.terms:,}, but it does not fail on that term alone,")
        lines.append("  so the cause may be an earlier term, or chance")
    return "\n".join(lines) + (finding.failure.last_words if finding.failure else "")


def as_json(finding: Finding) -> dict[str, Json]:
    """The counterexample, and what there is to say of it besides that it differs."""
    members: dict[str, Json] = {"counterexample": RawJson(finding.question.text)}
    if failure := finding.failure:
        members |= {"failure": failure.kind, "alone": finding.fails_alone, "stderr": failure.complaints}
    if len(finding.answers) > 1:
        members["deterministic"] = False
    return members
