"""Results as JUnit XML, which CI servers show."""

import shutil
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from html import escape
from pathlib import Path
from typing import IO, Literal

from clair_machine.base.errors import ClairError, printable
from clair_machine.base.files import name_of, writing


class Suite:
    """The cases wait in a file, since their totals come first and there may be millions."""

    def __init__(self, spool: IO[str]) -> None:
        self._spool = spool
        self.totals: Counter[str] = Counter()
        self.warnings: list[str] = []
        """Those that belong to no case."""

    def add(
        self, group: str, name: str, kind: Literal["failure", "error"] | None = None, text: str = "", warnings: str = ""
    ) -> None:
        """Adds a case, which passed unless it has a `kind`."""
        self.totals.update(("test", kind or "pass"))
        body = ""
        if kind:
            headline = text.partition("\n")[0]
            body += f'    <{kind} message="{_xml(headline)}">{_xml_lines(text)}</{kind}>\n'
        if warnings:
            body += f"    <system-err>{_xml_lines(warnings)}</system-err>\n"
        case = f'  <testcase classname="{_xml(group)}" name="{_xml(name)}"'
        self._spool.write(f"{case}>\n{body}  </testcase>\n" if body else f"{case}/>\n")


@contextmanager
def junit_suite(path: str, name: str) -> Iterator[Suite]:
    """Bad input that ends the run is reported too, so that CI is not left with the results of an earlier one."""
    refusal = None
    try:
        Path(path).parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        reason = "a file is in the way" if isinstance(error, FileExistsError) else (error.strerror or "").lower()
        raise ClairError(f"cannot make the folder of {name_of(path)}: {reason}") from None
    with writing(path) as stream, tempfile.TemporaryFile("w+", encoding="utf-8", newline="\n") as spool:
        suite = Suite(spool)
        try:
            yield suite
        except ClairError as error:
            suite.add(name, "input", "error", str(refusal := error))
        totals = " ".join(f'{kind}s="{suite.totals[kind]}"' for kind in ("test", "failure", "error"))
        stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<testsuites {totals}>\n')
        stream.write(f'<testsuite name="{_xml(name)}" {totals} skipped="0">\n')
        spool.seek(0)
        shutil.copyfileobj(spool, stream)
        if suite.warnings:
            warnings = "\n".join(suite.warnings)
            stream.write(f"  <system-err>{_xml_lines(warnings)}</system-err>\n")
        stream.write("</testsuite>\n</testsuites>\n")
    if refusal:
        raise refusal


def _xml_lines(text: str) -> str:
    return "\n".join(map(_xml, text.split("\n")))


def _xml(text: str) -> str:
    """XML has no way to write controls or these two non-characters, so they are spelled out."""
    return escape(printable(text)).replace("\ufffe", "\\ufffe").replace("\uffff", "\\uffff")
