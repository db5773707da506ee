"""Puts the parts of a page, and its findings, into one HTML file that needs no other."""

import html
from collections.abc import Iterable, Sequence
from importlib.resources import files
from string import Template
from typing import NamedTuple

from clair_machine.base.json_values import compact
from clair_machine.seam.findings import Finding, Severity
from clair_machine.teach.page.file_names import FileNames
from clair_machine.teach.page.texts import JsonObject


class Part(NamedTuple):
    """Something that a page shows. Its script finds its data among the members of `data`."""

    data: JsonObject
    markup: str
    style: str
    script: str
    controls: str = ""
    """Markup for the header."""


def page_html(title: str, parts: Sequence[Part], findings: Sequence[JsonObject] = ()) -> str:
    """A whole page. `findings` are those of `findings_json`."""
    data = {key: value for part in parts for key, value in part.data.items()}
    if findings:
        data["findings"] = findings
    return Template(assets("shell.html")).substitute(
        title=html.escape(title),
        controls="".join(part.controls for part in parts),
        markup="".join(part.markup for part in parts),
        style=assets("draw.css", "shell.css") + "".join(part.style for part in parts),
        script=assets("element.js", "shell.js") + "".join(part.script for part in parts),
        # With no `<` in it, nothing in the data can end its element.
        data=compact(data).replace("<", "\\u003c"),
    )


def findings_json(findings: Iterable[Finding], names: FileNames, file: str | None) -> list[JsonObject]:
    """Each finding as under `--json`, with its hint, and the gravest first. One with no place is about `file`."""
    listed = []
    for finding in sorted(findings, key=lambda each: list(Severity).index(each.severity)):
        members = finding.json(file)
        if members["file"]:
            members["file"] = names.short(members["file"])
        listed.append(members | {"message": names.in_message(finding.message), "hint": names.in_message(finding.hint)})
    return listed


def finder_markup(invitation: str, filters: dict[str, str], reading: str) -> str:
    """A list to search, beside `reading`, which is the markup that shows the chosen entry."""
    options = "".join(f'<option value="{value}">{label}</option>' for value, label in filters.items())
    return Template(assets("finder.html")).substitute(invitation=invitation, options=options, reading=reading)


def assets(*names: str, package: str = __package__) -> str:
    """The text of these files of a package."""
    return "".join(files(package).joinpath(name).read_text(encoding="utf-8") for name in names)
