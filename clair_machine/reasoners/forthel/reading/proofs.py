"""Reads the sentences of a section, with their references and their proofs (1.5.2 to 1.5.4)."""

import re
from collections.abc import Sequence

from clair_machine.base.errors import ClairError, UnfinishedError, clipped, did_you_mean
from clair_machine.reasoners.forthel.logic import formulas as f
from clair_machine.reasoners.forthel.logic.prefixes import prefix_of
from clair_machine.reasoners.forthel.reading.complaints import span, unreadable
from clair_machine.reasoners.forthel.reading.cursor import SentenceCursor, words_of
from clair_machine.reasoners.forthel.reading.lexemes import Lexeme, text_of
from clair_machine.reasoners.forthel.reading.sections import HEADERS, Induction, Section, Sentence, Text
from clair_machine.reasoners.forthel.reading.sentences import SentenceReader
from clair_machine.reasoners.forthel.reading.terms import typing_of
from clair_machine.reasoners.forthel.reading.vocabulary import Vocabulary
from clair_machine.reasoners.forthel.translation.machine import translated
from clair_machine.reasoners.forthel.translation.printing import unit_text

ENDS = ("end", "qed", "obvious", "trivial")
DEEPEST_PROOF = 50

_OPENINGS = [
    (kind, re.compile(f"(?:indeed )?{opening}"))
    for kind, opening in [
        ("assume", "(?:let us |we can )?(?:assume|suppose) (?:that )?"),
        ("select", "(?:then |therefore |hence )?(?:let us |we can )?(?:take|choose) "),
        ("show", "(?:let us |we can )?(?:prove|show|demonstrate) "),
        ("assume", "let "),
        ("case", "case "),
        ("affirm", "(?:then |therefore |hence )?"),
    ]
]
_REFERENCE = re.compile(r"\( by \w+(?: , \w+)* \) \.$")


class ProofReader:
    def __init__(self, cursor: SentenceCursor, vocabulary: Vocabulary, text: Text) -> None:
        self._cursor, self._vocabulary, self._text = cursor, vocabulary, text
        self.labels: set[str] = set()
        self._enclosing: list[Sentence] = []

    def sentence(self, known: list[str], depth: int, section: Section, is_short: bool = False) -> list[Sentence]:
        """The next sentence, after the assumption that its predeclared variables need. It adds to `known`."""
        lexemes = self._cursor.sentence()
        origin, words = self._cursor.latest, words_of(lexemes)
        kind, opening = next((kind, found) for kind, form in _OPENINGS if (found := form.match(" ".join(words))))
        start = opening[0].count(" ")
        if fault := _misplaced(kind, words[0], depth, section, is_short):
            raise ClairError(fault, origin, code="structure")
        is_posit = kind == "affirm" and not section.is_claim
        cited, references = self._references(lexemes)
        if references and (is_posit or kind == "assume"):
            raise ClairError("only a sentence that must be proved can cite", origin, code="structure")
        reader = SentenceReader(self._cursor.source, cited, self._vocabulary, tuple(known))
        induction = None
        if kind == "show":
            start, induction = self._method(reader, start, is_header=False)
        declared: tuple[str, ...] = ()
        if is_posit and section.kind != "axiom":
            translation = reader.special(start, section.kind == "definition")
        elif kind == "select":
            translation, declared = reader.choice(start)
        else:
            translation, declared = reader.statement(start, kind == "assume")
        if f.THESIS in f.subformulas(translation.formula) and (not depth or kind == "case"):
            place = "in the hypothesis of a case" if depth else "outside a proof"
            raise ClairError(f"`thesis` and `contrary` cannot stand {place}", origin, code="ill-formed")
        reader.warn_of_hiding(translation.formula, known)
        name = "posit" if is_posit else "affirm" if kind == "show" else kind
        line, statement = self._cursor.line_of(origin), text_of(cited[start:-1])
        sentence = Sentence(name, origin, line, text_of(lexemes), statement, translation, declared, depth=depth)
        inherited = [label for outer in self._enclosing for label in outer.references or ()]
        sentence.references, sentence.induction = references and (*references, *inherited), induction
        sentences = [*self._implicit(sentence, known), sentence]
        for each in sentences:
            each.number = len(self._text.sentences)
            self._text.sentences.append(each)
        if name in ("affirm", "select", "case"):
            self._enclosing.append(sentence)
            self._proof(sentence, known, section, is_open=kind in ("show", "case"))
            self._enclosing.pop()
        known += declared
        return sentences

    def _implicit(self, sentence: Sentence, known: list[str]) -> list[Sentence]:
        names = tuple(name for name in f.free_variables(sentence.formula) if name not in (*known, *sentence.declared))
        if (typing := typing_of(names, self._vocabulary)) is None:
            return []
        known += names
        words, origin, line = unit_text(typing), sentence.origin, sentence.line
        text = f"(Assume {words}.)"
        return [Sentence("assume", origin, line, text, words, translated(typing), names, True, depth=sentence.depth)]

    def _references(self, lexemes: list[Lexeme]) -> tuple[list[Lexeme], tuple[str, ...] | None]:
        """The sentence without its `(by …)`, and the labels in that."""
        if not (found := _REFERENCE.search(" ".join(words_of(lexemes)))):
            return lexemes, None
        at = len(lexemes) - len(found[0].split())
        labels = lexemes[at + 2 : -2 : 2]
        for label in (label for label in labels if label.text not in self.labels):
            message = f"no section above has the label `{clipped(label.text)}`"
            hint = did_you_mean(label.text, sorted(self.labels))
            raise ClairError(message, span(self._cursor.source, [label]), hint, code="unknown-label")
        return [*lexemes[:at], lexemes[-1]], tuple(label.text for label in labels)

    def _method(self, reader: SentenceReader, at: int, is_header: bool) -> tuple[int, Induction | None]:
        """Reads `by METHOD` if it stands there. It gives the position after that, and after any `that`."""
        parser, induction = reader.parser, None
        if parser.word(at, "by"):
            ends = [parser.phrase(at + 1, method) for method in ("induction", "contradiction", "case analysis")]
            if not any(ends):
                raise unreadable(self._cursor.source, parser)
            at = next(filter(None, ends))
            if ends[0]:
                term = None
                if parser.word(at, "on"):
                    at, term = self._induction_term(reader, at + 1, is_header)
                induction = Induction(self._order(reader), term)
        if is_header and not parser.whole([(at, None, 0)]):
            raise unreadable(self._cursor.source, parser)
        return at + (parser.words[at] == "that"), induction

    def _induction_term(self, reader: SentenceReader, at: int, is_header: bool) -> tuple[int, f.Term]:
        parser = reader.parser

        def fits(end: int) -> bool:
            if is_header:
                return bool(parser.whole([(end, None, 0)]))
            return bool(parser.whole(parser.statement(end + (parser.words[end] == "that"))))

        found = [(end, term) for end, term, _ in parser.plain_term(at) if fits(end)]
        term = reader.term([term for _, term in found])
        return found[0][0], term

    def _order(self, reader: SentenceReader) -> f.Symbol:
        order = self._vocabulary.established(f.Symbol("relation", f.PRECEDES))
        if order is None or order.target is not None:
            message = "induction needs the relation `-<-`, which no signature or definition has introduced"
            hint = "write `Signature. Let m,n be …. m -<- n is an atom.`, and an axiom that says when it holds"
            raise ClairError(message, reader.origin, hint, code="induction")
        return order.symbol

    def _proof(self, sentence: Sentence, known: Sequence[str], section: Section, is_open: bool) -> None:
        """Reads the proof, if one follows. An open sentence, such as `Let us show …`, always has one."""
        cursor, inner = self._cursor, list(known)
        ahead = cursor.peek(2)
        has_header = ahead in (["proof"], ["proof", "."], ["proof", "by"])
        if has_header:
            reader = SentenceReader(cursor.source, cursor.sentence(), self._vocabulary, known)
            sentence.induction = self._method(reader, 1, is_header=True)[1] or sentence.induction
        if sentence.induction:
            _check_induction(sentence, known)
        if sentence.depth >= DEEPEST_PROOF:
            raise ClairError(f"proofs are nested more than {DEEPEST_PROOF} deep", sentence.origin, code="too-large")
        if ahead[:1] == ["indeed"] and sentence.kind != "case":
            sentence.proof = self.sentence(inner, sentence.depth + 1, section, is_short=True)
        elif has_header or is_open:
            while (ahead := cursor.peek(3))[1:2] != ["."] or ahead[0] not in ENDS:
                if not ahead or (ahead[0] in HEADERS and "." in ahead):
                    kind, hint = ClairError if ahead else UnfinishedError, "close it with `qed.` or `end.`"
                    raise kind("the proof of this sentence never ends", sentence.origin, hint, code="unfinished")
                sentence.proof += self.sentence(inner, sentence.depth + 1, section)
            cursor.sentence()


def _misplaced(kind: str, first: str, depth: int, section: Section, is_short: bool) -> str | None:
    if first == "proof" or (first == "indeed" and not is_short):
        return "this proof follows no sentence that could be proved"
    if is_short and kind in ("assume", "case"):
        return "`Indeed` takes one affirmation or choice; write `Proof.` and `qed.` around more"
    if not depth and (kind in ("select", "case") or (kind == "show" and not section.is_claim)):
        return "this sentence can stand only in a proof"
    return None


def _check_induction(sentence: Sentence, known: Sequence[str]) -> None:
    assert sentence.induction
    names = prefix_of(sentence.formula, (), opens_hypotheses=False).written
    if sentence.kind != "affirm" or not names or f.THESIS in f.subformulas(sentence.formula):
        hint = "state the claim as `For every … n …`, and declare `n` inside the proof"
        raise ClairError(
            "induction needs a claim that begins with a universal quantifier", sentence.origin, hint, code="induction"
        )
    if (term := sentence.induction.term) is not None:
        free = f.free_variables(term)
        if not set(free) & set(names) or not set(free) <= {*names, *known}:
            message = "the variables of the induction term must be those that the claim quantifies"
            raise ClairError(message, sentence.origin, code="induction")
