"""Puts the beliefs of a document or a panel, and the scripts that explore them, into one HTML file."""

import html
from collections.abc import Sequence
from importlib.resources import files
from string import Template

from clair_machine.base.json_values import Json, json_text
from clair_machine.base.limits import current_limits, within_output_limit
from clair_machine.teach.page import building as stepping_page

_SCRIPTS = ("fractions.js", "revising.js", "deciding.js", "elements.js", "details.js", "explorer.js")


def explorer_page(title: str, beliefs: dict[str, Json], command: Sequence[str]) -> str:
    """`beliefs` is a subject's `what_if`. `command` is the start of the `clair revise` that does what the page does."""
    data = beliefs | {"command": command, "digits": current_limits().digits}
    own, shared = files(__package__), files(stepping_page.__package__)
    styles = [shared / "page.css", own / "explorer.css"]
    text = Template((own / "explorer.html").read_text(encoding="utf-8")).substitute(
        title=html.escape(title),
        style=stepping_page.drawing_style() + "".join(style.read_text(encoding="utf-8") for style in styles),
        script="".join((own / name).read_text(encoding="utf-8") for name in _SCRIPTS),
        # With no `<` in it, nothing in the data can end its element.
        data=json_text(data).replace("<", "\\u003c"),
    )
    return "".join(within_output_limit([text], "this page"))
