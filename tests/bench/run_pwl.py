"""Piecewise-linear networks: the implicit scheme beside Siconos, and large random networks.

The peer is the program StepSystem of the Siconos tutorials (biology/StepSystem): the two-gene network for 3 time
units with h = 0.001 and tau = 1/2, from the start given on its command line."""
import json
import re
import tempfile
from pathlib import Path

from gene_network import network
from measure import HYPECHECK, Run, find_peer, measure, print_row

TWO_GENES = Path("models/two-genes.pwl").resolve()
PEER_STEPS = 3000
STARTS = [(10, 5), (1, 6), (6, 12)]
SEEDS = range(1, 6)


def checked(run: Run) -> Run:
    if run.status != 0:
        raise SystemExit(run.output)
    return run


def implicit(model: Path, dt: float, until: float, step: float, *more: str) -> Run:
    return checked(measure([HYPECHECK, "simulate", model, "--quiet", "--method", "implicit", "--dt", str(dt),
                            "--until", str(until), "--step", str(step), *more]))


def largest_difference(peer: str, folder: Path, start: tuple[int, int]) -> float:
    checked(measure([peer, str(start[0]), str(start[1])], folder))
    theirs = [line.split() for line in (folder / f"simu.{start[0]}.{start[1]}.log").read_text().splitlines()]
    run = implicit(TWO_GENES, 0.001, 3, 0.001, "--set", f"x1={start[0]}", "--set", f"x2={start[1]}")
    ours = [line.split(",") for line in run.output.splitlines()[1:]]
    assert len(theirs) >= PEER_STEPS <= len(ours)
    return max(abs(float(a[i]) - float(b[i])) for a, b in zip(theirs, ours) for i in (1, 2))


def print_cost(name: str, seconds: float) -> None:
    print_row(name, f"{seconds:.5f}", f"{seconds / PEER_STEPS * 1e9:.0f}")


def two_genes(folder: Path) -> None:
    print_row("two genes, 3,000 implicit steps", "CPU s", "ns a step")
    print_row(*["---"] * 3)
    ours = float(checked(measure([Path(HYPECHECK).parent / "tests/bench/pwl_steps", TWO_GENES])).output)
    whole = implicit(TWO_GENES, 0.001, 3, 0.001).cpu
    print_cost("hypecheck, the run, keeping every state", ours)
    print_cost("hypecheck, the whole process", whole)
    peer = find_peer("StepSystem")
    if peer is None:
        return
    run = checked(measure([peer, "10", "5"], folder))
    # The peer times its loop by the wall clock, which on a busy machine runs ahead of its CPU time.
    loop = re.search(r"time : (\d+) ms", run.output)
    theirs = int(loop.group(1)) / 1000 * min(1.0, run.cpu / run.wall) if loop else run.cpu
    print_cost("Siconos, its loop, keeping every state", theirs)
    print_cost("Siconos, the whole process", run.cpu)
    print(f"\nA step is {theirs / ours:.0f} times cheaper (aim: 50), and the whole process {run.cpu / whole:.1f} times.")
    for start in STARTS:
        print(f"From {start} the trajectories differ by at most {largest_difference(peer, folder, start):.1e}.")


def random_networks(folder: Path) -> None:
    print()
    print_row(f"random networks, slowest of {len(SEEDS)}", "thresholds", "CPU s", "aim", "equilibria")
    print_row(*["---"] * 5)
    model = folder / "random.pwl"
    for shared in (False, True):
        steps, searches = [], []
        for seed in SEEDS:
            model.write_text(network(100, seed, shared))
            steps.append(implicit(model, 0.01, 100, 0.1).cpu)
            model.write_text(network(30, seed, shared))
            searches.append(checked(measure([HYPECHECK, "equilibria", model, "--json"])))
        kind = "one for each gene" if shared else "one for each regulation"
        counts = ", ".join(str(len(json.loads(run.output)["equilibria"])) for run in searches)
        print_row("100 genes, 10,000 steps", kind, f"{max(steps):.3f}", "1 s", "")
        print_row("30 genes, equilibria", kind, f"{max(run.cpu for run in searches):.3f}", "10 s", counts)


with tempfile.TemporaryDirectory() as scratch:
    two_genes(Path(scratch))
    random_networks(Path(scratch))
