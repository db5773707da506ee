"""Walks through a text, one sentence at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice

from clair_machine.base.cursor import Cursor, scanner_of
from clair_machine.base.errors import ClairError, Origin, Source, UnfinishedError
from clair_machine.reasoners.forthel.reading.complaints import span
from clair_machine.reasoners.forthel.reading.lexemes import Lexeme, lexemes_of

LONGEST_SENTENCE = 600


def words_of(lexemes: Iterable[Lexeme]) -> list[str]:
    return [lexeme.text.lower() for lexeme in lexemes]


class SentenceCursor(Cursor[Lexeme]):
    def __init__(self, source: Source) -> None:
        super().__init__(source, scanner_of(lexemes_of(source)))
        self._counted = (0, source.first_line)
        self.latest = Origin(source, 0)
        """The sentence that was taken last."""

    def _ahead(self, most: int) -> Iterator[Lexeme]:
        return islice(self.between(self.current.start, len(self.source.text)), most)

    def peek(self, count: int = 1) -> list[str]:
        """The next words in lower case, which are none at the end of the text."""
        return words_of(self._ahead(count))

    def take(self, count: int) -> list[Lexeme]:
        taken = [self.advance() for _ in range(count)]
        self.latest = span(self.source, taken)
        return taken

    def sentence(self) -> list[Lexeme]:
        """The lexemes up to the next full stop, and that too."""
        for count, lexeme in enumerate(self._ahead(LONGEST_SENTENCE + 1), 1):
            if lexeme.kind == "stop":
                return self.take(count)
        ahead = list(self._ahead(LONGEST_SENTENCE + 1))
        if len(ahead) > LONGEST_SENTENCE:
            message = f"this sentence has more than {LONGEST_SENTENCE} words and symbols"
            raise ClairError(message, span(self.source, ahead), "split it into several", code="too-large")
        raise UnfinishedError("this sentence has no full stop", span(self.source, ahead), code="unfinished")

    def line_of(self, origin: Origin) -> int:
        """Counts on from the place that was asked about before, so that a long text is not counted again."""
        start, line = self._counted if self._counted[0] <= origin.start else (0, self.source.first_line)
        self._counted = origin.start, line + self.source.text.count("\n", start, origin.start)
        return self._counted[1]
