"""The page that explores the beliefs of a document or a panel, and works out revisions by itself."""

from collections.abc import Sequence

from clair_machine.base.json_values import Json
from clair_machine.base.limits import current_limits, within_output_limit
from clair_machine.teach.page.shell import Part, assets, finder_markup, page_html
from clair_machine.teach.page.texts import JsonObject

_SCRIPTS = ("fractions.js", "revising.js", "deciding.js", "elements.js", "details.js", "explorer.js")
_FILTERS = {"all": "All", "related": "Related", "moved": "Moved", "warned": "Warned of"}
_READING = '<div id="questions"></div><section id="details" class="panel" aria-label="The chosen belief"></section>'


def explorer_page(
    title: str, beliefs: dict[str, Json], command: Sequence[str], findings: Sequence[JsonObject] = ()
) -> str:
    """`beliefs` is a subject's `what_if`. `command` is the start of the `clair revise` that does what the page does."""
    finder = finder_markup("Search ids, contents and sources", _FILTERS, _READING)
    part = Part(
        beliefs | {"command": command, "digits": current_limits().digits},
        assets("explorer.html", package=__package__) + finder,
        assets("finder.css") + assets("explorer.css", package=__package__),
        assets("finder.js") + assets(*_SCRIPTS, package=__package__),
    )
    return "".join(within_output_limit([page_html(title, [part], findings)], "this page"))
