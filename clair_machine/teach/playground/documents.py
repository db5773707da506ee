"""A belief document in the playground. It takes no steps, so the page of `clair view` stands in their place."""

import re
from base64 import b64encode
from hashlib import sha256

from clair_machine.base.files import source_from
from clair_machine.beliefs.documents.subject import subject_in
from clair_machine.seam.subject import Opening, Subject
from clair_machine.teach.explorer.building import explorer_page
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


def document_from(text: str) -> Subject:
    """Opens a text as a document, whatever it looks like."""
    how = "`clair view --block N`, or remove the others"
    return subject_in(Opening(source_from(text, PROGRAM), how_to_choose=how))


def explorer_of(document: Subject) -> str:
    """The page for a frame. The document must have no errors."""
    page = explorer_page("Beliefs", document.what_if() or {}, []).replace("</style>", _END_OF_STYLE, 1)
    before, _, after = page.rpartition("</script>")
    return before + _END_OF_SCRIPT + after


def inline_hash(tag: str) -> str:
    """What lets the explorer's `script` or `style`, and no other, pass the site's content security policy."""
    page = explorer_of(document_from('b1 1 @self "any belief"'))
    (text,) = re.findall(f"<{tag}>(.*?)</{tag}>", page, re.DOTALL)
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
