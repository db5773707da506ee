"""The `clair` command. Each subcommand is the `command` of the module of its name, imported only when it is used."""

import gc
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Any

import click

from clair_machine import __version__
from clair_machine.base.errors import ClairError, did_you_mean, printable
from clair_machine.cli.reporter import warn
from clair_machine.cli.terminal import AS_JSON, BAD_INPUT, complain
from clair_machine.seam.findings import Findings

GROUPS = {
    "Run a program": ("run", "step", "repl", "view", "check", "convert"),
    "Ask why, and what would change it": ("explain", "revise", "panel", "cpl"),
    "Teach": ("playground", "grade"),
    "Record and compare traces": ("trace", "diff", "conform", "golden"),
    "Test an implementation of CLAIR": ("fuzz", "lean"),
}
COMMANDS = tuple(name for names in GROUPS.values() for name in names)

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # what a shell reports for SIGINT and SIGPIPE


@contextmanager
def _unwinding_on_signals() -> Iterator[None]:
    """Makes SIGTERM and SIGHUP an ordinary exit, so that drafts of files are removed and child processes ended."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    taken = []
    with suppress(ValueError):  # only the main thread may handle signals
        for number in numbers:
            if signal.getsignal(number) is signal.SIG_DFL:  # `nohup` and a host's own handler are left alone
                signal.signal(number, lambda received, _: sys.exit(128 + received))
                taken.append(number)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


class _Clair(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        margin = max(map(len, COMMANDS))
        for heading, names in GROUPS.items():
            commands = {name: self.get_command(ctx, name) for name in names}
            with formatter.section(heading):
                formatter.write_dl([(name.ljust(margin), it.short_help or "") for name, it in commands.items() if it])

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name in COMMANDS:
            command: click.Command = import_module(f"{__name__}.{cmd_name}").command
            command.short_help = " ".join((command.help or "").split()).partition(". ")[0].rstrip(".") + "."
            return command
        if ctx.resilient_parsing:
            return None
        advice = f"to run that file: clair run {cmd_name}" if os.path.isfile(cmd_name) else None  # noqa: PTH113
        hint = advice or did_you_mean(cmd_name, COMMANDS) or "`clair --help` lists them"
        raise ClairError(f"there is no command `{printable(cmd_name)}`", hint=printable(hint))

    def main(self, *args: Any, **kwargs: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
        gc.set_threshold(100_000, 20, 50)  # terms hold no cycles, and collecting among them doubles the running time
        with _unwinding_on_signals():
            return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                with Findings(warn):
                    return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except ClairError as error:
            if error.code and ctx.meta.get(AS_JSON):
                print(f'{{"error":"{error.code}"}}', flush=True)
            complain(error)
            ctx.exit(BAD_INPUT)
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except MemoryError:
            complain(ClairError("there is not enough memory for this"))
            ctx.exit(BAD_INPUT)
        except OSError as error:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would fail to flush it at exit
            if isinstance(error, BrokenPipeError):
                ctx.exit(_PIPE_CLOSED)
            complain(ClairError(printable(f"{error.filename or 'cannot write the output'}: {error.strerror}")))
            ctx.exit(BAD_INPUT)


@click.group(
    cls=_Clair,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="clair %(version)s")
@click.pass_context
def main(context: click.Context) -> None:
    """Reduce CLAIR programs step by step, and record and compare their traces. With no command, start the REPL.

    The same commands take belief documents, and programs in Argon (.ar), PLAIN (.plain) and ForTheL (.ftl).

    \b
    Example:
      clair step -e 'undercut(belief(25, 0.8, "sensor"), belief((), 0.3, "drift"))'

    Exit status: 0 for a value or a match; 1 for stuck, out of fuel, different or ill typed; 2 for bad usage, bad
    input or a limit.
    """
    if context.invoked_subcommand is None:
        repl = import_module(f"{__name__}.repl").command
        with repl.make_context("repl", [], context) as inner:
            repl.invoke(inner)
