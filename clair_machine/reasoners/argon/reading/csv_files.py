"""Reads a relation's facts from a CSV file, as spreadsheets and people save one."""

import csv
import io
import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, LimitError, Origin, Source, clipped, did_you_mean
from clair_machine.base.files import name_of, read_source
from clair_machine.base.phrases import counted, joined
from clair_machine.reasoners.argon.reading.csv_numbers import BadNumber, numbers_in
from clair_machine.reasoners.argon.syntax import Facts
from clair_machine.reasoners.argon.values import Value
from clair_machine.seam.findings import Code

_ROWS_ABOVE_HEADER = Code("rows-above-header", "Rows above the header of a CSV file are skipped.", fails_goldens=True)
_REPEATED_ROW = Code(
    "repeated-row", "Two rows with a number give one fact, which a sum counts once.", fails_goldens=True
)
_REPEATED_HEADER = Code("repeated-header", "A row repeats the header, and is read as data.", fails_goldens=True)
_TOTAL_ROW = Code("total-row", "The last row looks like a total, and is read as data.", fails_goldens=True)
_PADDED_CELL = Code("padded-cell", "A cell has space around its text.", fails_goldens=True)
_SIMILAR_STRINGS = Code(
    "similar-strings", "Two cells of a column differ only in case or in Unicode form.", fails_goldens=True
)

_DELIMITERS = ",;\t|"
_ROWS_SEARCHED = 50
_EXCELS_DELIMITER_LINE = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_TOTAL = re.compile(r"(grand )?totals?:?", re.IGNORECASE)


class _Sheet(NamedTuple):
    """A text, and the delimiter that it is split at. Its rows are numbered from 1, as a spreadsheet shows them."""

    source: Source
    delimiter: str

    def _reader(self) -> Any:
        return csv.reader(io.StringIO(self.source.text), delimiter=self.delimiter, skipinitialspace=True, strict=True)

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """The rows that are not empty."""
        number = 0
        try:
            for number, cells in enumerate(self._reader(), 1):
                if "".join(cells).strip():
                    yield number, cells
        except csv.Error as error:
            hint = 'a quoted cell ends with `"` just before the delimiter, and a `"` inside it is doubled'
            raise self.fault(number + 1, f"is not valid CSV: {error}", hint) from None

    def place(self, number: int) -> Origin:
        reader = self._reader()
        for _ in islice(reader, number - 1):
            pass
        start = sum(map(len, islice(io.StringIO(self.source.text), reader.line_num)))
        return Origin(self.source, start, (self.source.text + "\n").find("\n", start))

    def fault(self, number: int, problem: str, hint: str) -> ClairError:
        return ClairError(f"row {number} {problem}", self.place(number), hint, code="AR008")


class _Header(NamedTuple):
    sheet: _Sheet
    number: int
    cells: list[str]


def read_csv(relation: str, columns: Sequence[tuple[str, bool]], path: Path, origin: Origin) -> Facts:
    """`columns` are their names, and whether each is numeric. `origin` is where the program names the file."""
    names = [name for name, _ in columns]
    header = _header(_source(path, origin), names, origin)
    sheet = header.sheet
    positions = [_position(header, name) for name in names]
    rows = list(sheet.rows())
    above = [number for number, _ in rows if number < header.number]
    if titles := above[1:] if _EXCELS_DELIMITER_LINE.match(sheet.source.text) else above:
        _ROWS_ABOVE_HEADER.report(f"skipped {counted(len(titles), 'row')} above the header", sheet.place(titles[0]))
    rows = rows[len(above) + 1 :]
    _check_rows(header, rows)
    numbers = [number for number, _ in rows]
    values = [
        _column(sheet, name, [cells[position] for _, cells in rows], numbers, is_numeric)
        for (name, is_numeric), position in zip(columns, positions, strict=True)
    ]
    facts = list(zip(*values, strict=True)) if values else [()] * len(rows)
    if any(is_numeric for _, is_numeric in columns) and (repeat := _first_repeat(facts)):
        message = f"row {numbers[repeat[1]]} gives the same fact as row {numbers[repeat[0]]}, so it counts only once"
        _REPEATED_ROW.report(
            message,
            sheet.place(numbers[repeat[1]]),
            "to add up equal amounts, also read a column that tells them apart",
        )
    return Facts(relation, facts, name_of(path), numbers)


def _first_repeat(items: Iterable[Hashable]) -> tuple[int, int] | None:
    """The positions of the first two equal items."""
    seen: dict[Hashable, int] = {}
    for at, item in enumerate(items):
        if seen.setdefault(item, at) != at:
            return seen[item], at
    return None


def _source(path: Path, origin: Origin) -> Source:
    try:
        if "\0" in str(path) or not path.is_file():
            hint = "a CSV file is looked for beside the program's file"
            raise ClairError(f"there is no file {name_of(path)}", hint=hint)
        with path.open("rb") as stream:
            if stream.read(4) in (b"PK\3\4", b"\xd0\xcf\x11\xe0"):
                raise ClairError(f"{name_of(path)} is a workbook or an archive", hint="save the sheet as CSV")
        return read_source(path)
    except OSError as error:
        message = f"cannot read {name_of(path)}: {(error.strerror or str(error)).lower()}"
        raise ClairError(message, origin, "check the file's name and permissions", code="AR008") from None
    except ClairError as error:
        error.origin, error.code = error.origin or origin, "AR009" if isinstance(error, LimitError) else "AR008"
        raise


def _loosely(heading: str) -> str:
    """So that `Birth year` is the column `birth_year`."""
    return re.sub(r"[\s_-]+", "_", unicodedata.normalize("NFC", heading).strip().casefold())


def _header(source: Source, names: list[str], origin: Origin) -> _Header:
    """The first row that names all the columns, under whichever delimiter gives one."""
    stated = _EXCELS_DELIMITER_LINE.match(source.text)
    candidates: list[_Header] = []
    for delimiter in stated[1] if stated and stated[1] in _DELIMITERS else _DELIMITERS:
        sheet = _Sheet(source, delimiter)
        with suppress(ClairError):  # under the wrong delimiter, quotes stand in the wrong places
            candidates.extend(_Header(sheet, *row) for row in islice(sheet.rows(), _ROWS_SEARCHED))

    def missing(header: _Header) -> list[str]:
        headings = set(map(_loosely, header.cells))
        return [name for name in names if _loosely(name) not in headings]

    if not candidates:
        list(_Sheet(source, ",").rows())  # it may be the quotes that are at fault
        raise ClairError(f"{source.name} is empty", origin, "its first row must name the columns", code="AR008")
    best = min(candidates, key=lambda header: (len(missing(header)), header.number, -len(header.cells)))
    for name in missing(best):
        hint = did_you_mean(name, best.cells) or f"its columns are {joined(clipped(cell) for cell in best.cells)}"
        message = f"{source.name} has no column `{clipped(name)}`"
        raise ClairError(message, best.sheet.place(best.number), hint, code="AR008")
    if len(best.cells) == 1:  # the title `Name` above `name;age` is no header
        wider = (each for each in candidates if len(each.cells) > 1 and not missing(each))
        return next(wider, best)
    return best


def _position(header: _Header, name: str) -> int:
    fitting = [at for at, cell in enumerate(header.cells) if cell.strip() == name]
    fitting = fitting or [at for at, cell in enumerate(header.cells) if _loosely(cell) == _loosely(name)]
    if len(fitting) > 1:
        problem = f"is ambiguous: its columns {fitting[0] + 1} and {fitting[1] + 1} are both called `{clipped(name)}`"
        raise header.sheet.fault(header.number, problem, "rename or remove one of them")
    return fitting[0]


def _check_rows(header: _Header, rows: list[tuple[int, list[str]]]) -> None:
    sheet, width = header.sheet, len(header.cells)
    named = max(at for at, cell in enumerate(header.cells, 1) if cell.strip())
    # One long row may hold a stray delimiter, but if all end in empty cells, that is how the file was written.
    is_even = len({len(cells) for _, cells in rows}) == 1
    for number, cells in rows:
        if len(cells) != width and not (is_even and len(cells) >= named and not "".join(cells[named:]).strip()):
            problem = f"has {counted(len(cells), 'cell')}, but the header has {width}"
            hint = "put a cell that holds the delimiter in double quotes"
            raise sheet.fault(number, problem, hint if len(cells) > width else "fill in the row, or remove it")
    if repeats := [number for number, cells in rows if cells == header.cells]:
        _REPEATED_HEADER.report(f"row {repeats[0]} repeats the header, and is read as data", sheet.place(repeats[0]))
    if rows and _TOTAL.fullmatch(rows[-1][1][0].strip()):
        _TOTAL_ROW.report(f"row {rows[-1][0]} looks like a total, and is read as data", sheet.place(rows[-1][0]))


def _column(sheet: _Sheet, name: str, cells: list[str], numbers: list[int], is_numeric: bool) -> list[Value]:
    distinct = list(dict.fromkeys(cells))
    if is_numeric:
        try:
            return list(map(numbers_in(distinct, sheet.delimiter).__getitem__, cells))
        except BadNumber as bad:
            problem = f"has {bad.what} in the column `{clipped(name)}`, {bad.problem}"
            raise sheet.fault(numbers[cells.index(bad.cell)], problem, bad.hint) from None
    texts = {cell: cell for cell in distinct}
    if padded := [cell for cell in distinct if cell != cell.strip()]:
        quoted = {cell.replace('""', '"') for cell in _QUOTED.findall(sheet.source.text)}
        texts |= {cell: cell.strip() for cell in padded if cell not in quoted}
        fate = "kept, since it is quoted" if padded[0] in quoted else "dropped"
        place = sheet.place(numbers[cells.index(padded[0])])
        _PADDED_CELL.report(
            f"the space around `{clipped(padded[0].strip())}` in the column `{clipped(name)}` is {fate}", place
        )
    cell_of = {text: cell for cell, text in texts.items()}
    if repeat := _first_repeat(unicodedata.normalize("NFC", text).casefold() for text in cell_of):
        one, other = (list(cell_of)[at] for at in repeat)
        message = f"`{clipped(one)}` and `{clipped(other)}` in the column `{clipped(name)}` are two different strings"
        _SIMILAR_STRINGS.report(
            message, sheet.place(numbers[cells.index(cell_of[other])]), "if they mean the same, spell them alike"
        )
    return list(map(texts.__getitem__, cells))
