#!/usr/bin/env python3
"""Events a second on gene rings of growing size. Loading is timed apart, with --until 0, and taken off."""
import json
import sys
import tempfile
from pathlib import Path

from measure import HYPECHECK, Run, measure, print_row, run_once
from ring import ring

# Each ring runs for about the same number of events.
CASES = ((101, 14_000_000), (1001, 1_000_000), (10001, 25_000))


def command(model: Path, until: int) -> list[str]:
    return [HYPECHECK, "simulate", str(model), "--until", str(until), "--step", str(max(until, 1)), "--select", "X0"]


def checked(run: Run) -> Run:
    if run.status != 0:
        sys.exit(f"simulate: exit {run.status}\n{run.output[-2000:]}")
    return run


def main() -> None:
    print_row("Genes", "Events", "Load CPU s", "Run CPU s", "Events a second", "Microseconds an event")
    with tempfile.TemporaryDirectory() as folder:
        for genes, until in CASES:
            model = Path(folder) / f"{genes}.hype"
            model.write_text(ring(genes))
            events = json.loads(checked(run_once(command(model, until) + ["--json"])).output)["event_count"]
            load = checked(measure(command(model, 0))).cpu
            run = checked(measure(command(model, until))).cpu - load
            print_row(genes, events, f"{load:.2f}", f"{run:.2f}", f"{events / run:,.0f}", f"{1e6 * run / events:.2f}")


if __name__ == "__main__":
    main()
