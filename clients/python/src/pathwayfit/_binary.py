"""Finds and runs the program, and turns what it says into exceptions and warnings."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
import traceback
import warnings
from pathlib import Path

PACKAGE = Path(__file__).parent
BAD_INPUT, UNCERTIFIED, INTERRUPTED = 2, 3, 130


class PathwayError(RuntimeError):
    """The program is missing, or has failed."""


class InputError(PathwayError, ValueError):
    """The data or an option is at fault."""


class PathwayWarning(UserWarning):
    """The results are there, but something calls for a look."""


def warn(message: str) -> None:
    """Warns at the user's own line."""
    files = [Path(frame.filename) for frame in reversed(traceback.extract_stack())]
    depth = next((k for k, file in enumerate(files) if file.parent != PACKAGE), 0)
    warnings.warn(message, PathwayWarning, stacklevel=depth + 1)


def find() -> str:
    """Returns the program that is set, or else the wheel's own, or else the one on the PATH."""
    chosen = os.path.expanduser(os.environ.get("PATHWAY_BIN", ""))
    found = shutil.which(chosen) if chosen else shutil.which("pathway", path=PACKAGE / "bin") or shutil.which("pathway")
    if not found:
        raise PathwayError(
            (f"PATHWAY_BIN is {chosen}, which is not a program" if chosen else "the program pathway is not on the PATH")
            + "; install a release's wheel, which holds it, or run"
            " `go install github.com/ladmpsap/pathway/cmd/pathway@latest` and set PATHWAY_BIN to the file"
        )
    return found


def reword(message: str, scratch: Path) -> str:
    """Calls files and options by the names of our arguments."""
    message = message.replace(f"{scratch}{os.sep}", "")
    return re.sub(r"(?<![^ (])--(?!help)([a-z][a-z-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", message)


def execute(arguments: list[str], scratch: Path) -> tuple[str, list[str]]:
    """Returns the program's summary and its warnings. However this ends, the program has ended."""
    doubts, errors, printed = [], [], scratch / "printed"
    with printed.open("wb") as stdout, subprocess.Popen(
        [find(), *arguments], stdin=subprocess.DEVNULL, stdout=stdout, stderr=subprocess.PIPE,
        encoding="utf-8", errors="replace",
    ) as child:
        try:
            for line in child.stderr or ():
                kind, _, message = line.rstrip("\n").partition(": ")
                if kind == "warning":
                    doubts.append(message)
                elif kind == "pathway":
                    errors.append(message)
                else:
                    sys.stderr.write(line)  # progress
            child.wait()
        finally:
            child.terminate()  # it stops within a second, and keeps what can be resumed
            child.wait()
    if child.returncode == INTERRUPTED:
        raise KeyboardInterrupt
    if child.returncode not in (0, UNCERTIFIED):
        for doubt in doubts:  # one may explain the error
            warn(reword(doubt, scratch))
        cause = reword("; ".join(errors), scratch) or f"pathway ended with code {child.returncode}"
        raise (InputError if child.returncode == BAD_INPUT else PathwayError)(cause)
    return printed.read_text(encoding="utf-8", errors="replace"), doubts + errors
