"""`make bench`: prints the tables of docs/performance.md."""

import os
import platform
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.peers import PeerError
from benchmarks.sections import SECTIONS, MismatchError, Setting


@click.command()
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--repeat", default=5, type=click.IntRange(1), help="Take the median of this many runs.")
@click.option("--cap", default=70, type=click.IntRange(1), help="Stop a peer after this many seconds.")
def main(sections: tuple[str, ...], repeat: int, cap: int) -> None:
    """Measure the named sections, or all of them."""
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as folder:
        for name in sections or SECTIONS:
            print(f"\n{SECTIONS[name].__doc__}\n")
            try:
                for number, row in enumerate(SECTIONS[name](Setting(Path(folder), repeat, cap))):
                    print(f"| {' | '.join(row)} |" + ("" if number else f"\n{'|---' * len(row)}|"), flush=True)
            except (PeerError, MismatchError) as error:
                sys.exit(f"error: {error}")


main()
