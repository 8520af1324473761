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


def two_genes(folder: Path) -> None:
    print_row("two genes, implicit", "steps", "CPU s", "ns a step")
    print_row(*["---"] * 4)
    # The same 3 time units in finer steps, so that starting the program does not hide them.
    fine = implicit(TWO_GENES, 1e-7, 3, 1)
    same = implicit(TWO_GENES, 0.001, 3, 0.001)
    print_row("hypecheck, h = 1e-7", 30_000_000, f"{fine.cpu:.3f}", f"{fine.cpu / 3e7 * 1e9:.1f}")
    print_row("hypecheck, h = 1e-3, with every row printed", PEER_STEPS, f"{same.cpu:.3f}",
              f"{same.cpu / PEER_STEPS * 1e9:.0f}")
    peer = find_peer("StepSystem")
    if peer is None:
        return
    run = checked(measure([peer, "10", "5"], folder))
    print_row("Siconos, h = 1e-3, whole process", PEER_STEPS, f"{run.cpu:.3f}", f"{run.cpu / PEER_STEPS * 1e9:.0f}")
    loop = re.search(r"time : (\d+) ms", run.output)
    seconds = min(run.cpu, int(loop.group(1)) / 1000) if loop else run.cpu
    print(f"\nA step is {seconds / PEER_STEPS / (fine.cpu / 3e7):.0f} times cheaper than in Siconos's loop (aim: 50). "
          f"The whole process at h = 1e-3 is {run.cpu / same.cpu:.1f} times faster.")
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
