"""Puts the playground's site together."""

import json
from collections.abc import Sequence
from contextlib import chdir
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

from clair_machine.base.errors import ClairError
from clair_machine.base.files import name_of
from clair_machine.seam.findings import Code
from clair_machine.teach.page.building import drawing_script, drawing_style
from clair_machine.teach.page.texts import JsonObject
from clair_machine.teach.playground import carried, catalogue, documents
from clair_machine.teach.playground.carried import Files
from clair_machine.teach.playground.engine import MOST_STEPS_SHOWN, reply_to
from clair_machine.teach.playground.programs import FUELS, Draft
from clair_machine.teach.playground.publishing import check_destination, folder_name, publish

_FAULTY_EXERCISE = Code("faulty-exercise", "An exercise of the playground has an error or a finding.")

_SCRIPTS = ("python.js", "editor.js", "links.js", "stepper.js", "questions.js", "playground.js")
_STEPS_PREPARED = 100


def write_site(site: Path, exercises: Sequence[Path] = (), pyodide: Path | None = None) -> None:
    """`exercises` are files and folders of programs to offer first. Without `pyodide`, the page loads a public one."""
    try:
        check_destination(site)
        pyodide = pyodide and carried.pyodide_in(pyodide)
        runs: Files = {}
        contents = _contents(catalogue.examples_in(exercises), runs)
        code, runtime = _code(pyodide), [carried.pyodide_files(pyodide)] if pyodide else []
        contents["pyodide"] = f"{folder_name(runtime[0])}/" if runtime else carried.PYODIDE_ADDRESS
        contents |= {"code": f"{folder_name(code)}/", "runs": f"{folder_name(runs)}/", "carriesPyodide": bool(runtime)}
        # With no `<` in it, nothing in the data can end its element.
        data = json.dumps(contents, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c")
        hashes = {tag: documents.inline_hash(tag) for tag in ("script", "style")}
        page = Template(_asset("index.html")).substitute(hashes, code=folder_name(code), contents=data)
        publish(site, page, [code, runs, *runtime])
    except OSError as error:
        cause = (error.strerror or str(error)).lower()
        raise ClairError(f"cannot write the site: {name_of(error.filename or site)}: {cause}") from None


def _code(pyodide: Path | None) -> Files:
    texts = {
        "playground.js": drawing_script() + "".join(map(_asset, _SCRIPTS)),
        "playground.css": drawing_style() + _asset("playground.css"),
        "worker.js": _asset("worker.js"),
        "licences.txt": "\ufeff" + carried.licences(pyodide),  # the mark tells a browser the encoding
    }
    return {name: text.encode() for name, text in texts.items()} | {"python.zip": carried.python_archive()}


def _contents(exercises: Sequence[catalogue.Example], runs: Files) -> JsonObject:
    """What the page lists. Each program's run goes into `runs`, so that it can be stepped while Python still loads."""

    def entry(draft: Draft, exercise: str | None = None) -> JsonObject:
        reply = reply_to("run", draft, steps=_STEPS_PREPARED)
        for problem in filter(None, [reply.get("error"), *reply["notices"]] if exercise else []):
            _FAULTY_EXERCISE.report(f"in the playground, {exercise} will show this: {problem['message']}")
        runs[name := f"{len(runs)}.json"] = json.dumps(reply, separators=(",", ":")).encode()
        return {"draft": draft._replace(language=reply.get("language", draft.language))._asdict(), "run": name}

    # In a browser a program finds no files, so it must find none here either, nor publish what they hold.
    with TemporaryDirectory() as empty, chdir(empty):
        return {
            "languages": catalogue.choices(),
            "fuels": FUELS,
            "mostStepsShown": MOST_STEPS_SHOWN,
            "exercises": [{"title": each.title} | entry(each.draft, each.file) for each in exercises],
            "examples": [{"title": each.title} | entry(each.draft) for each in catalogue.own_examples()],
            "lessons": [words | entry(draft) for words, draft in catalogue.tutorial()],
        }


def _asset(name: str) -> str:
    return (Path(__file__).parent / "web" / name).read_text(encoding="utf-8")
