"""What each theorem rests on: the sections whose formulas occur in the proofs that the provers found."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from clair_machine.base.caching import cached_property
from clair_machine.base.errors import ClairError, Source, clipped, did_you_mean
from clair_machine.base.phrases import counted, joined
from clair_machine.beliefs.documents.exporting import Conclusion
from clair_machine.reasoners.forthel.events import Event, Inference
from clair_machine.reasoners.forthel.logic.printing import formula_text
from clair_machine.reasoners.forthel.reading.sections import Section, Text
from clair_machine.seam.explanations import Explanation, Reason
from clair_machine.seam.subject import Standing, Topic

_TRUSTED = {"induction-thesis": "that `-<-` is well-founded", "comprehension": "that its set terms denote sets"}


def _statement(section: Section) -> str:
    return " ".join(sentence.text for sentence in section.sentences if not sentence.is_implicit)


class Grounds:
    def __init__(self, text: Text, events: Iterable[Event]) -> None:
        self._sections = text.sections
        self._used: dict[Section, set[Section]] = {section: set() for section in text.sections}
        self._goals = dict.fromkeys(text.sections, 0)
        self._trusted: dict[Section, dict[str, None]] = {section: {} for section in text.sections}
        self._formulas: dict[Section, str] = {}
        for event in (each for each in events if isinstance(each, Inference)):
            section = event.move.section
            if event.outcome:
                self._goals[section] += 1
                self._used[section].update(premise.section for premise in event.outcome.used if premise.section)
            elif event.rule in _TRUSTED:
                self._trusted[section][_TRUSTED[event.rule]] = None
            elif event.rule in ("axiom", "proposition"):
                self._formulas[section] = formula_text(event.move.formula)

    def _chosen(self, subject: Source) -> list[Section]:
        """The sections that have this label, or else the one that holds this line."""
        wanted = subject.text.strip()
        if found := [each for each in self._sections if wanted in (each.label, each.title)]:
            return found
        is_line = wanted.isascii() and wanted.isdigit() and len(wanted) < 10
        if is_line and (found := [each for each in self._sections if each.line <= int(wanted)][-1:]):
            return found
        hint = did_you_mean(wanted, [each.label for each in self._sections if each.label])
        raise ClairError(f"no section is called `{clipped(wanted)}`", hint=hint or "give a label, or a line's number")

    def _beneath(self, roots: Iterable[Section]) -> list[Section]:
        """The sections and all that they rest on, in the order of the text."""
        needed = set(roots)
        for section in reversed(self._sections):
            if section in needed:
                needed |= self._used[section]
        return [section for section in self._sections if section in needed]

    def _direct(self, section: Section) -> list[Section]:
        return sorted(self._used[section], key=lambda each: each.origin.start)

    @cached_property
    def _reasons(self) -> dict[Section, Reason]:
        reasons: dict[Section, Reason] = {}
        for section in self._sections:
            how = f"proved in {counted(self._goals[section], 'goal')}" if section.is_claim else "posited"
            note = ", trusting ".join([f"line {section.line}, {how}", *self._trusted[section]])
            data = {
                "kind": section.kind,
                "label": section.label,
                "line": section.line,
                "formula": self._formulas[section],
            }
            grounds = [reasons[each] for each in self._direct(section)]
            reasons[section] = Reason(f"{section.title}: {_statement(section)}", note, grounds, data=data)
        return reasons

    def topics(self) -> Iterator[Topic]:
        """The claims. One with no label of its own goes by its line."""
        labels = Counter(section.label for section in self._sections)
        for section in self._sections:
            if section.is_claim:
                node = section.label if section.label and labels[section.label] == 1 else str(section.line)
                why = partial(self._explanation, [section], section.title)
                yield Topic(node, Standing("proved", holds=True), why, f"{section.title}: {_statement(section)}")

    def explanation(self, subject: Source | None) -> Explanation:
        if subject:
            roots = self._chosen(subject)
            return self._explanation(roots, joined(section.title for section in roots))
        claims = [section for section in self._sections if section.is_claim]
        return self._explanation(claims or self._sections, "the text")

    def _explanation(self, roots: Sequence[Section], named: str) -> Explanation:
        needed = set(self._beneath(roots))
        axioms = [section for section in self._sections if section.kind == "axiom"]
        findings = []
        for heading, is_used in (("axioms used", True), ("axioms not used", False)):
            if titles := [each.label or f"line {each.line}" for each in axioms if (each in needed) == is_used]:
                findings.append(f"{heading}: {', '.join(titles)}")
        return Explanation(f"what {named} rests on", [self._reasons[root] for root in roots], findings)

    def conclusions(self, subject: Source | None) -> Iterator[Conclusion]:
        for section in self._beneath(self._chosen(subject)) if subject else self._sections:
            source = "self" if section.is_claim else "user"
            content = f"{section.title}: {_statement(section)}"
            yield Conclusion(section, content, Fraction(1), source, self._direct(section), name=section.label or "")
