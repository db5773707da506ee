"""Finds the documents in a text: the text itself or, in Markdown, each fenced block that holds one."""

from collections.abc import Iterator, Sequence

from clair_machine.base.errors import ClairError, Origin, Source, printable
from clair_machine.base.phrases import counted, joined
from clair_machine.seam.findings import Code
from clair_machine.seam.signs import belief_line, looks_like_document, looks_like_markdown

_SKIPPED_BLOCK = Code("skipped-block", "A fenced block holds a belief but does not start with one, and is passed over.")
_UNFENCED_BELIEF = Code("unfenced-belief", "A belief stands outside every fenced block, and is passed over.")


def documents_in(source: Source) -> list[Source]:
    """A block keeps the lines and columns that it has in the file. Beliefs that are passed over are reported."""
    if not looks_like_markdown(source):
        return [source]
    lines = source.text.split("\n")
    outside, found = list(lines), []
    for row, block in _fenced(source, lines):
        outside[row : row + len(block)] = [""] * len(block)
        part = Source("\n".join(block), source.name, source.first_line + row)
        if looks_like_document(part.text):
            found.append(part)
        elif stray := belief_line(part.text):
            message = f"the block from line {part.first_line} holds a belief, but does not start with one"
            hint = "it is passed over. To have it read, put `;` before each line above its first belief"
            _SKIPPED_BLOCK.report(message, Origin(part, *stray.span(1)), hint)
    if not found and looks_like_document(source.text):
        return [source]
    if stray := belief_line(prose := "\n".join(outside)):
        place = Origin(source._replace(text=prose), *stray.span(1))
        _UNFENCED_BELIEF.report(
            "this belief is in no fenced block, so it is passed over", place, "put a line of ``` above and below"
        )
    return found


def _fenced(source: Source, lines: Sequence[str]) -> Iterator[tuple[int, list[str]]]:
    """Each fenced block and its first row, with spaces for the marks of any list or quotation around it."""
    from markdown_it import MarkdownIt

    for token in MarkdownIt("commonmark", {"html": False}).disable("inline").parse(source.text):
        if token.type == "fence" and token.map and token.content:
            row = token.map[0] + 1
            inner = [line.lstrip(" \t") for line in token.content.removesuffix("\n").split("\n")]
            yield row, [line.rjust(len(lines[row + at])) for at, line in enumerate(inner)]


def no_document(source: Source) -> ClairError:
    hint = 'a document is a fenced block whose first line is a belief, such as `b1 1.0 L0 @user "the task"`'
    return ClairError(f"{printable(source.name)} holds no belief document", hint=hint)


def document_in(source: Source, block: int | None = None, how: str = "--block N") -> Source:
    """The only document in a text, or the one with that number. `how` is the way to give a number."""
    found = documents_in(source)
    if not found:
        raise no_document(source)
    if block is None and len(found) == 1:
        return found[0]
    if block is not None and 1 <= block <= len(found):
        return found[block - 1]
    holds = f"{printable(source.name)} holds {counted(len(found), 'document')}"
    choices = joined(f"{number} at line {each.first_line}" for number, each in enumerate(found, 1))
    message = holds if block is None else f"{holds}, so there is no block {block}"
    raise ClairError(message, hint=f"choose one with {how}: {choices}")
