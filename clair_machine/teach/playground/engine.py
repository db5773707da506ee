"""Answers the requests of the playground's page. In the browser, a worker calls `respond`."""

import json
from typing import Any

from clair_machine.base.errors import ClairError, Origin
from clair_machine.seam.findings import MOST_SHOWN, Finding, Findings, Severity, abridged, report
from clair_machine.seam.language import Program
from clair_machine.seam.signs import is_surely_document
from clair_machine.seam.subject import Question
from clair_machine.teach.page.texts import JsonObject
from clair_machine.teach.playground.programs import DOCUMENT, Consultation, Draft, Unanswered, read
from clair_machine.teach.previews import outcome_text, preview

MOST_STEPS_SHOWN = 1000
_COLUMNS = 60
# Advice that is meant for the command line or the REPL, and what can be done here.
_REWORDINGS = {
    "or with --semantics ": "or choose the language ",
    "raise the limit with --max-": "the limits here are fixed, but the `clair` command has --max-",
    "`:explain NODE` shows a belief": "name a belief",
    "the commands check, explain, revise, view and diff read documents": "choose Belief document as the language",
    "`:fuel N` allows": "more fuel allows",
}


def respond(request: str) -> str:
    """The reply to a request, both as JSON text."""
    fields = json.loads(request)
    return json.dumps(reply_to(fields.pop("action"), Draft(**fields.pop("draft")), **fields), separators=(",", ":"))


def reply_to(action: str, draft: Draft, **details: Any) -> JsonObject:
    """`action` is `read`, which only looks for errors, or `run`, or `ask`, which puts a question about one step."""
    found = Findings()
    console = Consultation(draft.replies, _COLUMNS)
    reply: JsonObject = {}
    try:
        with found:
            if draft.language == DOCUMENT or is_surely_document(draft.program):
                reply["language"] = DOCUMENT
                reply |= _document(draft.program, with_page=action == "run")
            else:
                program = read(draft, console)
                reply["language"] = program.language.name
                if action != "read":
                    reply |= _ACTIONS[action](*_settled(program, draft), **details)
    except Unanswered as asked:
        reply["question"] = str(asked)
    except ClairError as error:
        reply["error"] = _problem(error)
    reply.setdefault("notices", []).extend(map(_notice, abridged(found, MOST_SHOWN)))
    return reply | {"transcript": "\n".join(console.transcript)}


def _document(text: str, *, with_page: bool) -> JsonObject:
    """Errors after the first come with the notices, and say what they are."""
    from clair_machine.teach.playground import documents

    document = documents.document_from(text)
    found = [finding for checked in document.check(Question()) for finding in checked.findings]
    report(*(finding for finding in found if finding.severity is not Severity.ERROR))
    errors = [_notice(finding) for finding in found if finding.severity is Severity.ERROR]
    if errors:
        return {"error": errors[0], "notices": [error | {"kind": "error"} for error in errors[1:]]}
    return {"explorer": documents.explorer_of(document)} if with_page else {}


def _settled(program: Program, draft: Draft) -> tuple[Program, int]:
    """The program with its questions answered, in the draft's order of steps, and the fuel for its result."""
    fuel = max(draft.fuel, program.language.traits.default_fuel)
    program = program.language.repeatable(program, fuel)
    if draft.strategy:  # no fast machine takes its steps
        return program._replace(language=program.language.teaching.under(draft.strategy)), MOST_STEPS_SHOWN
    return program, fuel


def _run(program: Program, fuel: int, steps: int = MOST_STEPS_SHOWN) -> JsonObject:
    """The first `steps` steps. `more` says that the page can ask for more, and `total` how many the run takes."""
    page, is_partial, result = preview(program, fuel, min(steps, MOST_STEPS_SHOWN))
    reply: JsonObject = {"data": page.data(), "more": is_partial and steps < MOST_STEPS_SHOWN}
    if result:
        reply["result"] = outcome_text(program.language, result, _COLUMNS)
        reply["total"] = result.steps if is_partial else None
    diagnostic = result.error if result and result.error and result.error.code else None
    if error := page.refusal or diagnostic:
        reply["error"] = _problem(error)
    return reply


def _ask(program: Program, fuel: int, **question: Any) -> JsonObject:
    from clair_machine.teach.playground.questions import answer

    ok, text = answer(program, fuel, **question)
    return {"answer": {"ok": ok, "text": text if ok else _in_our_words(text)}}


_ACTIONS: dict[str, Any] = {"run": _run, "ask": _ask}


def _problem(error: ClairError) -> JsonObject:
    return _diagnostic(error.message + (f" [{error.code}]" if error.code else ""), error.origin, error.hint)


def _notice(finding: Finding) -> JsonObject:
    return _diagnostic(finding.brief, finding.origin, finding.hint or None)


def _diagnostic(message: str, origin: Origin | None, hint: str | None) -> JsonObject:
    """The place counts characters, as Python does, and not the halves of one that JavaScript counts."""
    place = origin and {
        "text": origin.source.name,
        "line": origin.line,
        "column": origin.column,
        "length": max(origin.end - origin.start, 0),
    }
    return {"message": message, "place": place, "hint": hint and _in_our_words(hint)}


def _in_our_words(text: str) -> str:
    for elsewhere, here in _REWORDINGS.items():
        text = text.replace(elsewhere, here)
    return text
