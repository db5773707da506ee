"""The part of a page that lists a subject's conclusions, each with its why or why not."""

from collections import deque
from collections.abc import Sequence

from clair_machine.base.errors import ClairError, LimitError, printable
from clair_machine.base.limits import current_limits, over_limit
from clair_machine.seam.explanations import Explanation, Link, Reason
from clair_machine.seam.subject import Standing, Subject, Topic
from clair_machine.teach.page.file_names import FileNames
from clair_machine.teach.page.shell import Part, assets, finder_markup
from clair_machine.teach.page.texts import JsonObject

MOST_CONCLUSIONS = 100_000
MOST_REASONS = 15_000

_FILTERS = {"all": "All", "holds": "Holds", "fails": "Does not hold", "open": "Undecided"}
_READING = """<section id="details" class="panel" aria-label="The chosen conclusion"></section>
<section id="legend" class="panel" aria-label="Legend"></section>"""
_TABS = """<div id="tabs"><button id="to-conclusions" title="Conclusions, and why (/)">Conclusions</button>
<button id="to-steps">Steps</button></div>"""


def conclusions_part(subject: Subject, names: FileNames, command: Sequence[str]) -> Part | None:
    """There is none if the subject concludes nothing. `command` is the `clair explain` that lacks only `--node`."""
    listing = _Listing(names)
    listing.fill(subject)
    if not (listing.rows or listing.unlisted):
        return None
    data = listing.data() | {"legend": dict(subject.legend), "command": command}
    markup = finder_markup("Search for a name or a value", _FILTERS, _READING)
    style, script = assets("finder.css", "conclusions.css"), assets("finder.js", "reasons.js", "conclusions.js")
    return Part({"conclusions": data}, markup, style, script, _TABS)


class _Listing:
    """The conclusions, and the explanations of the first of them. Reasons refer to each other by position."""

    def __init__(self, names: FileNames) -> None:
        self.rows: list[list[str | int]] = []
        self.unlisted = ""
        """The limit past which conclusions are left out, if one was reached."""
        self._unexplained = ""
        """The same for explanations."""
        self._names = names
        self._standings: dict[Standing, int] = {}
        self._explanations: list[JsonObject] = []
        self._numbers: dict[Reason, int] = {}
        self._reasons: list[JsonObject] = []
        self._notes: dict[str, int] = {}
        self._room = current_limits().output

    def data(self) -> JsonObject:
        return {
            "rows": self.rows,
            "standings": [standing._asdict() for standing in self._standings],
            "explanations": self._explanations,
            "reasons": self._reasons,
            "notes": [self._names.in_text(note) for note in self._notes],
            "unlisted": self.unlisted,
            "unexplained": self._unexplained,
        }

    def fill(self, subject: Subject) -> None:
        """A subject that cannot go on leaves its reason on the page, and the command does not fail."""
        try:
            for topic in subject.conclusions():
                self._list(topic)
                if not self._unexplained:
                    self._explain(topic)
        except ClairError as error:
            self.unlisted = self._names.in_message(error.message)

    def _list(self, topic: Topic) -> None:
        if len(self.rows) == MOST_CONCLUSIONS:
            raise LimitError(f"a page lists at most {MOST_CONCLUSIONS:,} conclusions")
        row: list[str | int] = [
            self._text(topic.node),
            self._standings.setdefault(topic.standing, len(self._standings)),
        ]
        if topic.text:
            row.append(self._text(topic.text))
        self.rows.append(row)

    def _explain(self, topic: Topic) -> None:
        try:
            self._add(topic.why())
        except ClairError as error:
            self._unexplained = error.message

    def _add(self, explanation: Explanation) -> None:
        """Takes in the new reasons, those nearest to the roots first. So a tree that is cut keeps its top."""
        pending: deque[Reason] = deque()

        def number_of(reason: Reason) -> int:
            if reason not in self._numbers:
                self._numbers[reason] = len(self._numbers)
                pending.append(reason)
            return self._numbers[reason]

        headline, remarks = self._text(explanation.headline), list(map(self._text, explanation.remarks))
        roots = list(map(number_of, explanation.reasons))
        self._explanations.append({"headline": headline, "roots": roots, "remarks": remarks})
        while pending:
            if len(self._reasons) == MOST_REASONS:
                raise LimitError(f"a page holds at most {MOST_REASONS:,} reasons")
            reason = pending.popleft()
            links = [_link_json(link, number_of(link.ground)) for link in reason.links()]
            self._reasons.append(self._reason_json(reason, links))

    def _reason_json(self, reason: Reason, links: Sequence[object]) -> JsonObject:
        """An empty member is left out, since most are empty."""
        claim = f"{reason.claim} = {reason.working}" if reason.working else reason.claim
        note = self._text("  ".join(filter(None, [reason.note, *reason.tags])))
        members = {
            "claim": self._names.in_text(self._text(claim)),
            "note": self._notes.setdefault(note, len(self._notes)),
        }
        others = {"links": links, "cut": reason.cut and reason.cut._asdict()}
        return members | {key: value for key, value in others.items() if value}

    def _text(self, text: str) -> str:
        self._room -= len(text)
        if self._room < 0:
            raise over_limit("output", "this list")
        return printable(text)


def _link_json(link: Link, ground: int) -> int | list[int | str]:
    """A plain link is just the position of its ground."""
    return [ground, link.kind, link.word] if link.word and not link.is_obvious else ground
