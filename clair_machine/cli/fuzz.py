"""`clair fuzz`: tests another stepper, or a Lean text, on generated terms."""

import math
import os
import sys
import threading
from collections.abc import Mapping
from contextlib import ExitStack
from typing import TYPE_CHECKING, Any

import click
from click.core import ParameterSource

from clair_machine.base.files import writing
from clair_machine.base.limits import DESCRIPTIONS
from clair_machine.base.runs import DEFAULT_FUEL
from clair_machine.cli import inputs, options, terminal
from clair_machine.cli.fuzz_run import SECONDS, TERMS, FuzzRun
from clair_machine.cli.options import count
from clair_machine.cli.progress import Progress
from clair_machine.programs.reading import NAMES, semantics_named
from clair_machine.programs.semantics import LEAN, Semantics

if TYPE_CHECKING:
    from clair_machine.conformance.fuzzing.targets import Target

_TIMEOUT = 15

_SERVES = {
    "terms": ("--against", "--lean"),
    "as_json": ("--against", "--lean"),
    "keep_going": ("--against", "--lean"),
    "save": ("--against", "--lean"),
    "replay": ("--against", "--lean"),
    "timeout": ("--against",),
    "output": ("--emit",),
    "fuel": ("--emit",),
    **{f"max_{name}": ("--against", "--lean") for name in DESCRIPTIONS},  # a suite keeps to small limits of its own
}


@click.command("fuzz")
@click.option("--against", metavar="CMD", help="A command that answers each JSON term with the next one, or null.")
@click.option("--lean", metavar="DIR", help="Test the Lean text in this copy of the formalization.")
@click.option("--emit", type=count(1), metavar="N", help="Only write the traces of N terms.")
@click.option("--seed", type=int, metavar="N", help="Repeat the run that had this seed (default: a new one).")
@click.option("--terms", type=count(1), metavar="N", help=f"Try N terms (default {TERMS:,}, or {SECONDS} s).")
@click.option(
    "--timeout", default=float(_TIMEOUT), metavar="SECONDS", help=f"Wait so long for an answer (default {_TIMEOUT})."
)
@click.option("--keep-going", is_flag=True, help="Report each distinct difference, and not only the first.")
@click.option("--save", metavar="DIR", help="Keep each counterexample in this folder.")
@click.option("--replay", metavar="DIR", help="Try the terms that were saved in this folder first.")
@click.option("--max-number", type=count(1), metavar="N", help="Keep every number in terms and results at most N.")
@click.option("--semantics", "name", type=click.Choice(NAMES), default=LEAN.name, help="What to test (default: lean).")
@inputs.world()
@options.output
@options.fuel
@options.as_json
@options.limits
def command(
    against: str | None,
    lean: str | None,
    emit: int | None,
    seed: int | None,
    terms: int | None,
    timeout: float,
    keep_going: bool,
    save: str | None,
    replay: str | None,
    max_number: int | None,
    name: str,
    world: Mapping[str, Any] | None,
    output: str,
    fuel: int | None,
    as_json: bool,
) -> None:
    """Search for a term on which another stepper differs from this machine.

    \b
    Example:
      clair fuzz --against 'python my_stepper.py' --seed 1
    """
    _check_usage({"--against": against, "--lean": lean, "--emit": emit})
    if not 0 < timeout < math.inf:
        raise click.BadParameter("it must be more than 0 seconds.", param_hint="--timeout")
    if lean is not None and name != LEAN.name:
        raise click.UsageError(f"The Lean text defines the {LEAN.name} semantics only.")
    semantics = semantics_named(name, world)
    if seed is None:
        seed = int.from_bytes(os.urandom(3))
        if as_json or emit:
            terminal.note(f"seed {seed}")
    if emit:
        inputs.protect(output)
        return _emit(emit, semantics, seed, DEFAULT_FUEL if fuel is None else fuel, max_number, output)
    with ExitStack() as stack:
        if against is None:
            from clair_machine.cli.lean import differs_outright, loaded
            from clair_machine.conformance.fuzzing.targets import InProcess

            text = loaded(lean or ".")
            if differs_outright(text, seed, as_json):
                sys.exit(terminal.FAILURE)
            target: Target = InProcess(text, "the Lean text")
        else:
            from clair_machine.conformance.fuzzing.stepper import Stepper

            target = stack.enter_context(Stepper(against, semantics, min(timeout, threading.TIMEOUT_MAX / 2)))
        sys.exit(FuzzRun(target, semantics, seed, max_number, keep_going, as_json).run(terms, save, replay))


def _check_usage(modes: dict[str, object]) -> None:
    chosen = [flag for flag, value in modes.items() if value is not None]
    if len(chosen) != 1 or not str(modes[chosen[0]]).strip():
        raise click.UsageError("Give one of --against CMD, --lean DIR and --emit N.")
    context = click.get_current_context()
    for option in context.command.params:
        given = context.get_parameter_source(option.name or "") is ParameterSource.COMMANDLINE
        if given and chosen[0] not in _SERVES.get(option.name or "", chosen):
            raise click.UsageError(f"{option.opts[-1]} does not go with {chosen[0]}.")


def _emit(count: int, semantics: Semantics, seed: int, fuel: int, max_number: int | None, output: str) -> None:
    from clair_machine.conformance.fuzzing.inputs import suite

    with writing(output) as stream, Progress("traces", count, stream) as progress:
        for _, text in zip(range(count), suite(semantics, seed, fuel, max_number), strict=False):
            stream.write(text)
            progress.advance()
