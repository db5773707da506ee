"""The command `python -m tests.slips`."""

import os
import sys
import tempfile
from pathlib import Path

import click

from tests.slips.formats import FORMATS
from tests.slips.kinds import KINDS
from tests.slips.report import account, tally
from tests.slips.targets import EXAMPLES, SAMPLES, Target, targets_in
from tests.slips.trials import Fate, original, slips_of, tried
from tests.slips.verdicts import BAD_INPUT

EPILOG = "\n".join(
    [
        "\b\nKinds:",
        *(f"  {name:20}{function.__doc__}" for name, function in KINDS.items()),
        f"\nFormats: {', '.join(FORMATS)}.",
    ]
)


def usable_targets(paths: list[Path], formats: tuple[str, ...]) -> list[Target]:
    """The targets that have a verdict before any slip is made. It says which files are left out, and why."""
    for path in paths:
        if not targets_in([path]):
            raise click.UsageError(f"{path} is in no known format, or the program that reads it is not beside it")
    usable = []
    for target in targets_in(paths):
        if formats and target.format.name not in formats:
            continue
        if BAD_INPUT in original(target).statuses:
            message = f"{os.path.relpath(target.path)} is left out, since it is refused as it stands:"
            click.echo(f"{message}\n{original(target).stderr}", err=True)
        else:
            usable.append(target)
    return usable


@click.command(epilog=EPILOG, context_settings={"max_content_width": 100})
@click.argument("files", nargs=-1, metavar="[FILE]...", type=click.Path(exists=True, path_type=Path))
@click.option("--seed", default=0, metavar="N", help="Choose another sample.")
@click.option(
    "--sample",
    default=20,
    type=click.IntRange(0),
    metavar="N",
    help="Try N slips of each kind in each format (default 20), or with 0 all of them.",
)
@click.option("--kind", "kinds", multiple=True, type=click.Choice(KINDS), metavar="K", help="Only this kind.")
@click.option("--format", "formats", multiple=True, type=click.Choice(FORMATS), metavar="F", help="Only this format.")
@click.option(
    "--show",
    multiple=True,
    default=["silent"],
    type=click.Choice([*map(str, Fate), "none"]),
    help="Print the slips that end so (default: silent). Crashes are always printed.",
)
def command(files, seed, sample, kinds, formats, show):
    """Make one small mistake at a time in each FILE and its companions, and tell what `clair` makes of it.

    A FILE may be a folder. The default is examples/ and tests/slips/samples/. Slips are made in copies.
    A formula of CPL goes in x.cpl, and a student's answer in x.txt, with any exercise in x.clair.
    --kind, --format and --show may be repeated. The status is 1 if a slip gives a traceback or hangs.
    """
    targets = usable_targets(list(files) or [EXAMPLES, SAMPLES], formats)
    trials = []
    for format in FORMATS.values():
        alike = [target for target in targets if target.format is format]
        for kind in kinds or KINDS:
            for trial in map(tried, slips_of(alike, kind, seed, sample or None)):
                trials.append(trial)
                if trial.fate in (*show, Fate.CRASHED):
                    click.echo(account(trial) + "\n")
    if not trials:
        raise click.UsageError("no such slip can be made in these files")
    click.echo(tally(trials))
    sys.exit(any(trial.fate is Fate.CRASHED for trial in trials))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="clair-cache-") as cache:
        os.environ["CLAIR_CACHE_DIR"] = cache
        os.environ.setdefault("CLAIR_TIMEOUT", "2")  # a slip often makes a goal false, and then the provers use it all
        command(prog_name="python -m tests.slips")
