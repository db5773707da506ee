"""Rows of text, in columns."""

from collections.abc import Container, Iterator, Sequence

from clair_machine.base.errors import columns


def aligned(rows: Sequence[Sequence[str]], margin: str = "") -> list[str]:
    """A line for each row, after the margin."""
    return [margin + line for line in side_by_side(list(zip(*rows, strict=True)))]


def side_by_side(table: Sequence[Sequence[str]], right: Container[int] = (), widest: int | None = None) -> list[str]:
    """The lines of a table that is given by its columns. Those at the positions in `right` are set flush right.

    A cell that is wider than `widest` sticks out, and does not widen its column.
    """
    padded = [_padded(column, at in right, widest) for at, column in enumerate(table)]
    return ["  ".join(cells).rstrip(" ") for cells in zip(*padded, strict=True)]


def _padded(column: Sequence[str], is_right: bool, widest: int | None) -> Iterator[str]:
    widths = {cell: columns(cell) for cell in set(column)}  # a long column has few different cells
    width = max(widths.values(), default=0)
    if widest is not None:
        width = min(width, widest)
    filled = {}
    for cell, own in widths.items():
        padding = " " * (width - own)
        filled[cell] = padding + cell if is_right else cell + padding
    return map(filled.__getitem__, column)
