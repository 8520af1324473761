"""Firings a second beside rebop, the gain from a second core, and `dynamic` against `ctmc`.

The peer is a program `rebop-bench MODEL API UNTIL RUNS` on PATH, which runs `vilar` or `repressilator` through rebop's
`sparse` or `dense` run-time API or its `compiled` macro; with the API `count` it prints the firings of the same runs.
"""
import json
import tempfile
from pathlib import Path
from typing import Any, Optional

from measure import HYPECHECK, Run, Word, find_peer, measure, print_row, run_once

RACES = [("vilar", "models/circadian.sccp", "200", "60"), ("repressilator", "models/repressilator.sccp", "1e6", "20")]


def simulate(model: Word, *options: str) -> tuple[Run, Any]:
    run = measure([HYPECHECK, "simulate", model, "--json", *options])
    if run.status != 0:
        raise SystemExit(f"{model}: exit {run.status}: {run.output[:300]}")
    return run, json.loads(run.output)


def millions_a_second(model: Word, *options: str) -> float:
    run, answer = simulate(model, "--threads", "1", *options)
    return float(answer["event_count"] / run.cpu / 1e6)


def race(rebop: Optional[str]) -> None:
    print_row("million firings a second", "hypecheck", "rebop, run time", "ratio", "rebop, compiled", "ratio")
    print_row(*["---"] * 6)
    for name, model, until, runs in RACES:
        ours = millions_a_second(model, "--until", until, "--runs", runs)
        cells = ["-"] * 4
        if rebop:
            firings = int(run_once([rebop, name, "count", until, runs]).output)
            speed = {api: firings / measure([rebop, name, api, until, runs]).cpu / 1e6
                     for api in ("sparse", "dense", "compiled")}
            cells = [f"{figure:.2f}" for theirs in (max(speed["sparse"], speed["dense"]), speed["compiled"])
                     for figure in (theirs, ours / theirs)]
        print_row(name, f"{ours:.2f}", *cells)


def ring(size: int) -> str:
    """Tokens that hop around a ring, so that each firing changes two rates however large it is."""
    return (f"var {', '.join(f'X{i} = 10' for i in range(size))};\n"
            "Hop(X, Y) = hop:[* -> X := X - 1, Y := Y + 1]{X}.Hop(X, Y);\n"
            f"system {' || '.join(f'Hop(X{i}, X{(i + 1) % size})' for i in range(size))};\n")


def many_actions() -> None:
    print_row("actions", "million firings a second, loading included")
    print_row("---", "---")
    with tempfile.TemporaryDirectory() as folder:
        for size in (50, 500, 5000):
            model = Path(folder) / "ring.sccp"
            model.write_text(ring(size))
            speed = millions_a_second(model, "--until", str(1000000 // size), "--runs", "1", "--select", "X0")
            print_row(size, f"{speed:.2f}")


def two_cores() -> None:
    one, two = (simulate("models/circadian.sccp", "--until", "200", "--runs", "200", "--threads", threads)[0]
                for threads in "12")
    print(f"200 runs: {one.wall:.2f} s on one thread, {two.wall:.2f} s on two: {one.wall / two.wall:.2f} times faster; "
          f"the output is {'the same' if one.output == two.output else 'DIFFERENT'}")


def dynamic() -> None:
    options = ["--set", "size=1000000", "--until", "20", "--step", "0.5", "--runs", "4", "--threads", "1"]
    (slow, exact), (fast, near) = (simulate("models/predator-prey.sccp", "--semantics", semantics, *options)
                                   for semantics in ("ctmc", "dynamic"))
    error = max(abs(a / b - 1) for name in exact["mean"] for a, b in zip(near["mean"][name], exact["mean"][name]))
    print(f"a million predators: ctmc {slow.cpu:.2f} s, dynamic {fast.cpu:.3f} s: {slow.cpu / fast.cpu:.0f} times "
          f"faster, with means within {error:.2%}")


def main() -> None:
    race(find_peer("rebop-bench"))
    print()
    many_actions()
    print()
    two_cores()
    dynamic()


if __name__ == "__main__":
    main()
