"""The options for checking. None of them changes what a text means, so a trace does not hold them."""

import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from clair_machine.base.errors import ClairError, clipped
from clair_machine.seam.options import Flag

_SECONDS, _MEGABYTES, _FEWEST_MEGABYTES = 12, 2048, 256
_MOST_SECONDS, _MOST_DEFAULT_JOBS, _MOST_JOBS = 86_400, 8, 256
_CHECKING = ("run", "step", "trace", "view", "explain", "repl")

FLAGS = (
    Flag(
        "translate",
        "Only translate the sentences. This needs no prover.",
        None,
        ("run", "step", "trace", "view", "repl"),
    ),
    Flag("timeout", f"Give the provers so much CPU time for each goal (default {_SECONDS}).", "SECONDS", _CHECKING),
    Flag("memory", f"Give a prover N megabytes (default {_MEGABYTES}).", "N", _CHECKING),
    Flag("jobs", "Run N provers at once (default: one for each processor).", "N", _CHECKING),
    Flag("no-cache", "Neither read nor write the cache of proved goals.", None, _CHECKING),
    Flag("tptp", "Write each goal into this folder, in the TPTP format.", "FOLDER", _CHECKING),
)


class Settings(NamedTuple):
    seconds: float
    megabytes: int
    jobs: int
    uses_cache: bool
    tptp: Path | None


def settings_from(flags: Mapping[str, Any]) -> Settings:
    """A replay has no flags, so `CLAIR_TIMEOUT` can stand in for `--timeout`."""
    name = "--timeout" if "timeout" in flags else "CLAIR_TIMEOUT"
    written = str(flags.get("timeout", os.environ.get("CLAIR_TIMEOUT") or _SECONDS))
    try:
        seconds = float(written)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds <= _MOST_SECONDS:
        raise ClairError(
            f"{name} must be a number of seconds above 0 and up to {_MOST_SECONDS:,}, not `{clipped(written)}`"
        )
    processors = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs, megabytes = flags.get("jobs", min(processors, _MOST_DEFAULT_JOBS)), flags.get("memory", _MEGABYTES)
    if not 1 <= jobs <= _MOST_JOBS:
        raise ClairError(f"--jobs must be from 1 to {_MOST_JOBS}")
    if megabytes < _FEWEST_MEGABYTES:
        raise ClairError(f"--memory must be at least {_FEWEST_MEGABYTES}, or a prover cannot start")
    if flags.get("tptp") in ("", "-"):
        raise ClairError("--tptp needs the name of a folder")
    return Settings(
        seconds, megabytes, jobs, not flags.get("no-cache"), Path(flags["tptp"]) if "tptp" in flags else None
    )
