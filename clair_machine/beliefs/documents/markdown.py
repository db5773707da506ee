"""Finds the documents in a text: the text itself or, in Markdown, each fenced block that holds one."""

from collections.abc import Iterator, Sequence

from clair_machine.base.errors import ClairError, Origin, Source, printable
from clair_machine.base.phrases import counted, joined
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.seam.findings import Code, Finding, report
from clair_machine.seam.signs import belief_line, looks_like_document, looks_like_markdown
from clair_machine.seam.subject import NothingToCheck

_SKIPPED_BLOCK = Code("skipped-block", "A fenced block holds a belief but does not start with one, and is passed over.")
_UNFENCED_BELIEF = Code("unfenced-belief", "A belief stands outside every fenced block, and is passed over.")
PASSED_OVER = (_SKIPPED_BLOCK, _UNFENCED_BELIEF)


def documents_in(source: Source) -> list[Reading]:
    """Reads each document. Beliefs that are passed over are among the warnings of the block above, or of the first."""
    blocks, passed_over = _blocks(source)
    readings = [Reading(block) for block in blocks]
    for finding in passed_over:
        above = [reading for reading in readings if reading.source.first_line < (finding.line or 0)]
        (above[-1] if above else readings[0]).warnings.append(finding)
    return readings


def _blocks(source: Source) -> tuple[list[Source], list[Finding]]:
    """The documents, which keep the lines and columns that they have in the file, and what is passed over."""
    if not looks_like_markdown(source):
        return [source], []
    lines = source.text.split("\n")
    outside, found, passed_over = list(lines), [], []
    for row, block in _fenced(source, lines):
        outside[row : row + len(block)] = [""] * len(block)
        part = Source("\n".join(block), source.name, source.first_line + row)
        if looks_like_document(part.text):
            found.append(part)
        elif stray := belief_line(part.text):
            message = f"the block from line {part.first_line} holds a belief, but does not start with one"
            hint = "it is passed over. To have it read, put `;` before each line above its first belief"
            passed_over.append(_about_line(_SKIPPED_BLOCK, message, Origin(part, *stray.span(1)), hint))
    if not found and looks_like_document(source.text):
        return [source], passed_over
    prose = "\n".join(outside)
    if stray := belief_line(prose):
        message, hint = "this belief is in no fenced block, so it is passed over", "put a line of ``` above and below"
        passed_over.append(
            _about_line(_UNFENCED_BELIEF, message, Origin(source._replace(text=prose), *stray.span(1)), hint)
        )
    if not found:
        report(*passed_over)
        hint = 'a document is a fenced block whose first line is a belief, such as `b1 1.0 L0 @user "the task"`'
        raise NothingToCheck(f"{printable(source.name)} holds no belief document", hint=hint)
    return found, passed_over


def _about_line(code: Code, message: str, place: Origin, hint: str) -> Finding:
    """As in a `Reading`, its source is the line alone, so that findings sort by their lines."""
    start = place.start - place.column + 1
    line = Source(place.source.text[start:].partition("\n")[0], place.source.name, place.line)
    return Finding(code, f"line {place.line}", message, hint, Origin(line, place.start - start, place.end - start))


def _fenced(source: Source, lines: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    """Each fenced block and its first row, with spaces for the marks of any list or quotation around it."""
    from markdown_it import MarkdownIt

    for token in MarkdownIt("commonmark", {"html": False}).disable("inline").parse(source.text):
        if token.type == "fence" and token.map and token.content:
            row = token.map[0] + 1
            inner = [line.lstrip(" \t") for line in token.content.removesuffix("\n").split("\n")]
            yield row, [line.rjust(len(lines[row + at])) for at, line in enumerate(inner)]


def document_in(source: Source, block: int | None = None, how: str = "--block N") -> Reading:
    """Reads the only document in a text, or the one with that number. `how` is the way to give a number."""
    found, passed_over = _blocks(source)
    number = 1 if block is None and len(found) == 1 else block
    if number is not None and 1 <= number <= len(found):
        reading = Reading(found[number - 1])
        reading.warnings += passed_over
        return reading
    report(*passed_over)
    holds = f"{printable(source.name)} holds {counted(len(found), 'document')}"
    choices = joined(f"{number} at line {each.first_line}" for number, each in enumerate(found, 1))
    message = holds if block is None else f"{holds}, so there is no block {block}"
    raise ClairError(message, hint=f"choose one with {how}: {choices}")
