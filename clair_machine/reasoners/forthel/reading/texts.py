"""Reads a whole text: token groups, synonyms and top-level sections (1.5.1)."""

import re

from clair_machine.base.errors import ClairError, Source, UnfinishedError, clipped, did_you_mean
from clair_machine.reasoners.forthel.reading.complaints import span
from clair_machine.reasoners.forthel.reading.cursor import SentenceCursor, words_of
from clair_machine.reasoners.forthel.reading.proofs import ENDS, ProofReader
from clair_machine.reasoners.forthel.reading.sections import HEADERS, Section, Text
from clair_machine.reasoners.forthel.reading.sentences import SentenceReader
from clair_machine.reasoners.forthel.reading.vocabulary import Vocabulary
from clair_machine.reasoners.forthel.translation.machine import TooLarge
from clair_machine.seam.findings import Code

_LATE_SYNONYMS = Code(
    "late-synonyms", "A group of synonyms stands below patterns that use one of its words.", fails_goldens=True
)

_GROUP = re.compile(r"\[ [a-z]{2,}(?: / (?:- [a-z]+|[a-z]{2,}))+ \]")
_LONGEST_GROUP = 60


def read_text(source: Source) -> Text:
    cursor, vocabulary, text = SentenceCursor(source), Vocabulary(), Text(source)
    proofs = ProofReader(cursor, vocabulary, text)
    try:
        while ahead := cursor.peek():
            if ahead == ["["]:
                _token_group(cursor, vocabulary)
            elif ahead[0] in HEADERS:
                _section(cursor, proofs, text)
            else:
                _synonym(cursor, vocabulary)
    except (TooLarge, RecursionError) as error:
        why = error if isinstance(error, TooLarge) else "it is nested too deeply"
        hint = "split it, with the help of definitions"
        raise ClairError(f"this sentence is too large: {why}", cursor.latest, hint, code="too-large") from None
    return text


def _token_group(cursor: SentenceCursor, vocabulary: Vocabulary) -> None:
    ahead = cursor.peek(_LONGEST_GROUP)
    written = " ".join(words_of(cursor.take(ahead.index("]") + 1 if "]" in ahead else 1)))
    if not _GROUP.fullmatch(written):
        hint = "write the forms of one word, as in [set/sets] or [set/-s]"
        raise ClairError("this is no token group", cursor.latest, hint, code="token-group")
    first, *others = written[1:-1].replace(" ", "").split("/")
    words = [first, *(first + word[1:] if word[0] == "-" else word for word in others)]
    used = vocabulary.tokens() & set(words)
    if used and used != set(words):
        _LATE_SYNONYMS.report(
            f"this group does not reach the patterns above that use `{min(used)}`", cursor.latest, "move it up"
        )
    vocabulary.add_group(words)


def _section(cursor: SentenceCursor, proofs: ProofReader, text: Text) -> None:
    header = cursor.sentence()
    if len(header) > 3 or (len(header) == 3 and not header[1].is_word):
        hint = f"write `{header[0].text}.` or `{header[0].text} Label.`, where the label is one word"
        place = span(cursor.source, header[2 if header[1].is_word else 1 :])
        raise ClairError("a header ends with a full stop", place, hint, code="structure")
    label = header[1].text if len(header) == 3 else None
    section = Section(header[0].text.lower(), label, cursor.latest, cursor.line_of(cursor.latest))
    known: list[str] = []
    while not section.sentences or section.sentences[-1].kind == "assume":
        if not (ahead := cursor.peek(3)):
            raise UnfinishedError(f"this {section.kind} has no statement", section.origin, code="unfinished")
        if ahead[0] in HEADERS and "." in ahead:
            raise ClairError(f"this {section.kind} has no statement", section.origin, code="structure")
        section.sentences += proofs.sentence(known, 0, section)
    text.sections.append(section)
    if label:
        proofs.labels.add(label)


def _synonym(cursor: SentenceCursor, vocabulary: Vocabulary) -> None:
    lexemes = cursor.sentence()
    words = words_of(lexemes)
    for at in range(2, len(words) - 1) if words[0] == "let" else ():
        if length := 1 if words[at] == "denote" else 2 * (words[at : at + 2] == ["stand", "for"]):
            return SentenceReader(cursor.source, lexemes, vocabulary, ()).synonym(at, at + length)
    if words[0] in (*ENDS, "proof", "indeed"):
        hint = "only the statement of a proposition, theorem, lemma or corollary has a proof, and it ends once"
    elif words[0] == "let":
        hint = "between sections, write `Let … stand for …` or `Let … denote …`; an assumption goes after a header"
    else:
        guess = did_you_mean(lexemes[0].text, [header.capitalize() for header in HEADERS], 0.7)
        hint = (
            guess or "begin a section with `Signature.`, `Definition.`, `Axiom.` or `Theorem.`; each has one statement"
        )
    message = f"`{clipped(lexemes[0].text)}` stands outside any section"
    raise ClairError(message, span(cursor.source, lexemes[:1]), hint, code="structure")
