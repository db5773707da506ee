"""A belief document in the playground. It takes no steps, so the page of `clair view` stands in their place."""

import re
from base64 import b64encode
from hashlib import sha256

from clair_machine.base.files import source_from
from clair_machine.beliefs.documents.errors import errors_of
from clair_machine.beliefs.documents.markdown import document_in
from clair_machine.beliefs.documents.network import DocumentNetwork
from clair_machine.beliefs.documents.reading import Reading
from clair_machine.beliefs.documents.warnings import warnings_of
from clair_machine.seam.findings import Finding
from clair_machine.teach.explorer.building import document_page
from clair_machine.teach.playground.programs import PROGRAM

# Without the base, a link to a belief would lead to the playground's own address.
_END_OF_STYLE = 'h1, #theme, #command { display: none; }</style><base href="about:srcdoc">'
# The browser's Back is for the texts of the editor, so choosing a belief must add nothing to its history.
_END_OF_SCRIPT = """addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (!link) return;
  event.preventDefault();
  location.replace(link.href);
});</script>"""


def reading_of(text: str) -> Reading:
    return Reading(document_in(source_from(text, PROGRAM), how="`clair view --block N`, or remove the others"))


def findings_of(reading: Reading) -> tuple[list[Finding], list[Finding]]:
    """The errors and the warnings, as `clair check` gives them."""
    errors = errors_of(reading)
    return errors, list(warnings_of(reading, has_errors=bool(errors)))


def explorer_of(reading: Reading) -> str:
    """The page for a frame. The document must have no errors."""
    network = DocumentNetwork(reading.beliefs)
    network.focus(None)
    page = document_page(reading, network, "Beliefs", []).replace("</style>", _END_OF_STYLE, 1)
    before, _, after = page.rpartition("</script>")
    return before + _END_OF_SCRIPT + after


def inline_hash(tag: str) -> str:
    """What lets the explorer's `script` or `style`, and no other, pass the site's content security policy."""
    page = explorer_of(reading_of('b1 1 @self "any belief"'))
    (text,) = re.findall(f"<{tag}>(.*?)</{tag}>", page, re.DOTALL)
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
