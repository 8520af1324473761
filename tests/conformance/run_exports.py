#!/usr/bin/env python3
"""Holds the exports against the tools that they are for.

`cifsim` (Eclipse ESCET) type-checks and simulates each CIF export, and its events must be ours to 1e-6. `hyst` reads
each SpaceEx export, and what it writes back must simulate as our own file does. SPACEEX_MODELS may name a folder of
SpaceEx models, searched recursively, which are then exported too. Arguments pick models by name.
"""
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Optional, Sequence

from measure import HYPECHECK, Word, find_peer, print_row

TOLERANCE = 1e-6
DEFAULT_END = 20.0
# The ball and the tanks stop just before their events accumulate.
ENDS = {"ball": 1.49, "tanks": 2.9, "protein": 1000.0, "repressilator": 3000.0, "train-gate": 200.0, "arrivals": 300.0}
ESCET_OPTIONS = ["-i", "auto", "-a", "first", "--gui=off", "--distributions-seed=1", "--solver-int-atol=1e-13",
                 "--solver-int-rtol=1e-13", "-o", "chosen-trans,sim-rslt"]
Events = list[tuple[float, str]]


class Failure(Exception):
    pass


def run(command: Sequence[Word], folder: Path) -> "subprocess.CompletedProcess[str]":
    try:
        return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120, check=False)
    except subprocess.TimeoutExpired as error:
        raise Failure(f"{Path(command[0]).name} took over 120 s") from error


def complaint(result: "subprocess.CompletedProcess[str]") -> str:
    lines = (result.stderr + result.stdout).splitlines() or ["no message"]
    return next((line for line in lines if "error" in line.lower()), lines[0]).split("error: ")[-1][:160]


def end_of(model: Path) -> float:
    ends = (end for start, end in ENDS.items() if model.suffix == ".hype" and model.stem.startswith(start))
    return next(ends, DEFAULT_END)


def export(model: Path, target: Path, *options: str) -> Optional[str]:
    """The reason for a refusal, or None."""
    result = run([HYPECHECK, "export", model, "-o", target, "--max-modes", "2000", *options], target.parent)
    if result.returncode not in (0, 2, 3) or (result.returncode and "error: " not in result.stderr):
        raise Failure(f"export ended with {result.returncode} and no reason")
    return f"refused: {complaint(result)}" if result.returncode else None


def our_events(model: Path, end: float, folder: Path) -> Optional[Events]:
    """None when the run cannot go on to the end. An sCCP program is simulated as it is exported."""
    semantics = ["--semantics", "hybrid"] if model.suffix == ".sccp" else []
    result = run([HYPECHECK, "simulate", model, "--until", str(end), "--json", *semantics], folder)
    if result.returncode not in (0, 3):
        raise Failure(f"simulate: {complaint(result)}")
    answer = json.loads(result.stdout)
    return None if answer["stopped"] else [(event["time"], event["event"]) for event in answer["events"]]


def escet_events(output: str) -> Events:
    events: Events = []
    now = 0.0
    for line in output.splitlines():
        if delay := re.match(r"Transition: delaying for (\S+) time units at time (\S+)", line):
            now = float(delay[1]) + float(delay[2])
        elif event := re.match(r"Transition: event \$?(\w+)", line):
            events.append((now, event[1]))
    return events


def compare(ours: Events, theirs: Events, end: float) -> str:
    """Events of one instant may come in any order, and one at the very end may be missing."""
    def by_name(events: Events) -> list[tuple[str, float]]:
        return sorted((name, time) for time, name in events if time < end - TOLERANCE)

    mine, other = by_name(ours), by_name(theirs)
    if [name for name, _ in mine] != [name for name, _ in other]:
        raise Failure(f"other events: {ours[:4]} ({len(mine)}) against {theirs[:4]} ({len(other)})")
    gap = max((abs(a[1] - b[1]) for a, b in zip(mine, other)), default=0.0)
    if gap > TOLERANCE:
        raise Failure(f"event times differ by {gap:.1e}")
    return f"{len(mine)} events within {gap:.0e}"


def check_cif(cifsim: str, model: Path, folder: Path, *options: str) -> str:
    target, end = folder / "m.cif", end_of(model)
    if refusal := export(model, target, *options):
        return refusal
    text, ours = target.read_text(), our_events(model, end, folder)
    if ours is None and "refuses invariants" not in text:
        result = run([cifsim, target, "--gui=off", "--compile-only=true"], folder)
        if result.returncode:
            raise Failure(complaint(result))
        return "type-checked; the run does not go on to the end"
    result = run([cifsim, target, "-t", str(end), *ESCET_OPTIONS, *re.findall(r"--init=\S+", text)], folder)
    if "refuses invariants" in text and "is used in a state invariant" in result.stderr + result.stdout:
        return "type-checked; the simulator takes no invariants"
    if result.returncode or "simulation end time" not in result.stdout:
        raise Failure(complaint(result) if result.returncode else result.stdout.splitlines()[-1])
    names = dict(re.findall(r"The event \$?(\w+) stands for '(.*)'", text))
    events = [(time, names.get(name, name)) for time, name in escet_events(result.stdout)]
    if model.stem == "arrivals" and abs(len(events) - 1000) > 4 * 1000 ** 0.5:
        raise Failure(f"{len(events)} arrivals, and not about 1000")
    if "exponential(1.0)" in text or "every CIF event is urgent" in text:
        return f"ran, with {len(events)} events (random or non-urgent, so not compared)"
    return compare(ours or [], events, end)


def hyst_subset(text: str, message: str) -> Optional[str]:
    """Hyst reads only a part of SpaceEx's language."""
    if any(re.search(r"&[lg]t;", clause) for clause in re.findall(r"<(?:flow|assignment)>(.*?)</", text)):
        return "Hyst reads no bounds on rates or resets"
    if "is NOT an interval" in message:
        return "Hyst reads no initial value that depends on an unknown parameter"
    return None


def check_spaceex(hyst: str, model: Path, folder: Path) -> str:
    target, back, end = folder / "m.xml", folder / "back.xml", end_of(model)
    if refusal := export(model, target):
        return refusal
    result = run([hyst, "-i", target, target.with_suffix(".cfg"), "-t", "spaceex", "", "-o", back], folder)
    if result.returncode:
        if reason := hyst_subset(target.read_text(), result.stderr + result.stdout):
            return f"not checked: {reason}"
        raise Failure(complaint(result))
    # Hyst writes `flow false` back as a short stay, which changes the run.
    comparable = model.suffix in (".hype", ".sccp") and not re.search("has no rates|<flow>false", target.read_text())
    ours = our_events(target, end, folder) if comparable else None
    if ours is None:
        return "accepted"
    theirs = our_events(back, end, folder) or []
    return "accepted; " + compare([(time, "") for time, _ in ours], [(time, "") for time, _ in theirs], end)


def find_models() -> list[Path]:
    models = sorted(Path("models").glob("*.*")) + sorted(Path("tests/conformance/exports").glob("*.*"))
    if outside := os.environ.get("SPACEEX_MODELS"):
        models += sorted(path for path in Path(outside).rglob("*.xml") if path.with_suffix(".cfg").exists())
    return [model.resolve() for model in models
            if model.suffix in (".hype", ".sccp", ".pwl", ".xml", ".sbml") and any(word in model.name for word in sys.argv[1:] or [""])]


def main() -> int:
    cifsim, hyst = find_peer("cifsim"), find_peer("hyst")
    checks = [("CIF", cifsim, check_cif, ()), ("CIF --flat", cifsim, check_cif, ("--flat",)),
              ("SpaceEx", hyst, check_spaceex, ())]
    failures = 0
    for model in find_models():
        for name, tool, check, options in checks:
            if tool is None:
                continue
            with tempfile.TemporaryDirectory() as folder:
                try:
                    outcome = check(tool, model, Path(folder), *options)
                except Failure as failure:
                    outcome = f"FAILED: {failure}"
                    failures += 1
            print_row(model.name, name, outcome)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
