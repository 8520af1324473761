"""What the benchmark and conformance scripts share: finding programs, and measuring one run."""
import os
import shutil
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Sequence, Union

HYPECHECK = os.path.abspath(os.environ.get("HYPECHECK", "build/hypecheck"))
Word = Union[str, Path]


@dataclass(frozen=True)
class Run:
    status: int
    output: str
    cpu: float
    wall: float
    megabytes: float


def run_once(command: Sequence[Word], cwd: Optional[Path] = None) -> Run:
    """CPU time is user plus system, and memory is the peak resident set."""
    with tempfile.TemporaryFile() as output:
        started = time.monotonic()
        child = subprocess.Popen(command, cwd=cwd, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - started
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        text = output.read().decode(errors="replace")
    return Run(child.returncode, text, usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss * 1024 / 1e6)


def measure(command: Sequence[Word], cwd: Optional[Path] = None) -> Run:
    """The run with the median CPU time, of REPEATS (default 3)."""
    runs = sorted((run_once(command, cwd) for _ in range(int(os.environ.get("REPEATS", "3")))), key=lambda r: r.cpu)
    return runs[len(runs) // 2]


def find_peer(name: str) -> Optional[str]:
    path = shutil.which(name)
    if path is None:
        print(f"({name} is not on PATH, so it is left out)")
    return path


def print_row(*cells: object) -> None:
    print("| " + " | ".join(str(cell) for cell in cells) + " |", flush=True)
