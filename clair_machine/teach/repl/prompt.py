"""Feeds a session from a terminal, with history, completion, highlighting and entries of several lines."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from prompt_toolkit import PromptSession
from prompt_toolkit.application import get_app
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import create_output

from clair_machine.base.errors import ClairError, Source
from clair_machine.base.files import source_from
from clair_machine.base.strings import STRING
from clair_machine.base.user_files import state_path
from clair_machine.seam.table import LANGUAGES
from clair_machine.teach.repl.entries import COMMAND, enter, is_unfinished
from clair_machine.teach.repl.registry import COMMANDS, command_named
from clair_machine.teach.repl.script import COMMAND_LINE, play
from clair_machine.teach.repl.session import BAD, Session
from clair_machine.teach.tutorial import lessons

_SOURCE_NAME = "<input>"
_TOKENS = re.compile(
    rf"(?P<string>{STRING}?)|(?P<comment>--(?!compact).*)|(?P<command>^\s*:\w+)|(?P<number>#?[0-9][0-9./]*)"
    r"|(?P<binder>[λ\\])|(?P<word>[^\Wλ][\w']*)|\s+|."
)
_COLOURS = {
    **{"string": "ansigreen", "comment": "ansibrightblack", "command": "ansicyan bold"},
    **{"number": "ansimagenta", "binder": "ansiblue bold"},
}


def converse(session: Session) -> None:
    output = create_output()
    output.enable_cpr = False  # type: ignore[attr-defined]  # or a terminal that does not answer gets a warning
    prompt: PromptSession[str] = PromptSession(
        lambda: [("bold", "guess> " if session.guessing else "clair> ")],
        multiline=True,
        prompt_continuation="  ...> ",
        history=_history(),
        completer=_Completer(session),
        complete_while_typing=False,
        reserve_space_for_menu=5,
        lexer=_Lexer(session),
        key_bindings=_keys(session),
        output=output,
    )
    while not session.finished:
        try:
            advice = _advice(session)
            text = prompt.prompt(placeholder=lambda: [] if get_app().is_done else [("ansibrightblack", advice)])  # noqa: B023
        except KeyboardInterrupt:
            session.guessing = False
            session.hint_once("`:quit` or Ctrl-D leaves.")
            continue
        except EOFError:
            return
        try:
            if "\n" in text.strip() and COMMAND_LINE.search(text):  # several entries, pasted at once
                play(session, text.strip().split("\n"), _SOURCE_NAME)
            else:
                enter(session, source_from(text, _SOURCE_NAME))
        except ClairError as error:
            session.screen.complain(error)
        except KeyboardInterrupt:
            session.tell("interrupted", BAD)


def _advice(session: Session) -> str:
    """Shown faintly on an empty prompt."""
    if session.guessing:
        return "(Tab copies the current term, to edit)"
    if session.loaded and session.loaded.can_step():
        return "(Enter steps)"
    return "(:next goes on)" if 0 < session.lesson < len(lessons()) else ""


class _BestEffortHistory(FileHistory):
    def store_string(self, string: str) -> None:
        with suppress(OSError, UnicodeError):  # a full disk is no reason to stop
            super().store_string(string)


def _history() -> History:
    file = state_path("history")
    if file:
        with suppress(OSError):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.open("a+b").close()
            return _BestEffortHistory(file)
    return InMemoryHistory()


def _parameters(text: str) -> str:
    """What the entry that starts so is to hold."""
    try:
        return command_named(found[1]).parameters if (found := COMMAND.match(text)) else "TERM"
    except ClairError:
        return ""


def _keys(session: Session) -> KeyBindings:
    keys = KeyBindings()

    @keys.add("enter")
    def _accept_or_continue(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        given_up = not buffer.text.rpartition("\n")[2].strip() and not buffer.document.text_after_cursor
        if not given_up and is_unfinished(session, Source(buffer.text.encode(errors="replace").decode())):
            buffer.insert_text("\n")
        else:
            buffer.validate_and_handle()

    @keys.add("escape", "enter")
    def _new_line(event: KeyPressEvent) -> None:
        event.current_buffer.insert_text("\n")

    @keys.add("\\")
    def _lambda(event: KeyPressEvent) -> None:
        buffer = event.current_buffer
        in_string = '"' in re.sub(STRING, "", buffer.document.current_line_before_cursor)
        in_term = "λ" in session.language.traits.keywords and "TERM" in _parameters(buffer.text)
        buffer.insert_text("λ" if in_term and not in_string else "\\")

    return keys


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        session, text = self._session, document.text_before_cursor
        if session.guessing and not document.text:
            yield Completion(session.language.show(session.timeline.term, session.narrator.view._replace(width=None)))
        elif found := COMMAND.fullmatch(text):
            for known in COMMANDS.values():
                if known.name.startswith(found[1]):
                    yield Completion(known.name, -len(found[1]), f":{known.name}", known.help[0])
        elif "FILE" in (parameters := _parameters(text)):
            path = Document(COMMAND.sub("", text, count=1).lstrip().removeprefix("--compact "))
            yield from PathCompleter(expanduser=True).get_completions(path, complete_event)
        else:
            begun = re.split(r"[^\w']|λ", text)[-1]
            words = sorted(
                {word for word in self._words(parameters, document.text) if word.startswith(begun)} - {begun, "λ"}
            )
            yield from (Completion(word, -len(begun)) for word in words)

    def _words(self, parameters: str, text: str) -> list[str]:
        language = self._session.language
        if "TERM" in parameters:
            bound = re.findall(r"(?:\blet\s+|[λ\\]\s*)([\w']+)", text)
            named = [each.name for each in self._session.narrator.view.names]
            return [*language.traits.keywords, *self._session.definitions, *named, *bound]
        if "RULE" in parameters:
            return [*language.rules, *re.findall("[a-z]+", parameters)]
        if "LANGUAGE" in parameters:
            return list(LANGUAGES)
        return list(COMMANDS) if "COMMAND" in parameters else re.findall("[a-z]+", parameters)


class _Lexer(Lexer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        words = self._session.language.traits.keywords if "TERM" in _parameters(document.text) else ()

        def style(token: re.Match[str]) -> str:
            return _COLOURS.get("binder" if token[0] in words else token.lastgroup or "", "")

        return lambda line: [(style(token), token[0]) for token in _TOKENS.finditer(document.lines[line])]
