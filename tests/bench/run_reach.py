"""`reach` beside PHAVerLite on the piecewise-constant instances of ARCH-COMP.

ARCH_COMP names a checkout that has 2017/HPWC, and PHAVERLITE_MODELS the folder of PHAVerLite's own ARCH-COMP 2022
files. The peer runs with the settings and the kind of polyhedra that its authors chose for each instance.
"""
import math
import os
import sys
from pathlib import Path
from typing import NamedTuple, Optional

from measure import HYPECHECK, find_peer, measure, print_row


class Family(NamedTuple):
    name: str
    sizes: tuple[int, ...]
    safe: bool
    folder: str
    peer_folder: str
    peer_polyhedra: str


FAMILIES = [
    Family("FISCS", (4, 5), True, "Fischer", "FISC", "Poly"),
    Family("FISCU", (4, 5), False, "Fischer", "FISC", "Poly"),
    Family("ACCS", (5, 6), True, "AdaptiveCruiseController", "ACC", "Poly"),
    Family("ACCU", (5, 6), False, "AdaptiveCruiseController", "ACC", "Poly"),
    Family("DISC", (2, 3, 4, 5), True, "DistributedController", "DISC", "F_Poly"),
    Family("TTES", (5, 7), True, "TTEthernet", "TTE", "F_Poly"),
]


def own_time(models: Path, family: Family, name: str) -> tuple[float, str]:
    """The CPU time, and what the verdict rests on."""
    run = measure([HYPECHECK, "reach", next((models / "2017/HPWC" / family.folder / "spaceex").glob(name + "-*.xml"))])
    if run.status != (0 if family.safe else 1):
        sys.exit(f"{name}: the wrong verdict, or none:\n{run.output[:1000]}")
    method = next(line for line in run.output.splitlines() if line.startswith("Method"))
    return run.cpu, method.split(": ")[-1].rstrip(".") if family.safe else "a run"


def peer_time(peer: str, models: Path, family: Family, name: str) -> float:
    folder = models / family.peer_folder
    run = measure([peer, f"-p={family.peer_polyhedra}", folder / f"{name}.pha", folder / f"{name}-UB{name[-2:]}.cfg"])
    if ("empty" if family.safe else "not empty") not in run.output.splitlines():
        sys.exit(f"{name}: PHAVerLite gave no verdict, or another one:\n{run.output[-1000:]}")
    return run.cpu


def folder_from(variable: str, loss: str) -> Optional[Path]:
    if variable not in os.environ:
        print(f"({variable} is not set, so {loss} left out)")
        return None
    return Path(os.environ[variable])


def main() -> None:
    models = folder_from("ARCH_COMP", "the reach benchmarks are")
    if models is None:
        return
    peer, peer_models = find_peer("phaverlite"), folder_from("PHAVERLITE_MODELS", "PHAVerLite is")
    ratios: list[float] = []
    print_row("instance", "verdict", "from", "hypecheck (s)", "PHAVerLite (s)", "times as fast")
    print_row(*["---"] * 6)
    for family in FAMILIES:
        for size in family.sizes:
            name = f"{family.name}{size:02}"
            own, basis = own_time(models, family, name)
            cells = ["", ""]
            if peer and peer_models:
                theirs = peer_time(peer, peer_models, family, name)
                ratios.append(theirs / own)
                cells = [f"{theirs:.3f}", f"{ratios[-1]:.2f}"]
            print_row(name, "safe" if family.safe else "unsafe", basis, f"{own:.3f}", *cells)
    if ratios:
        mean = math.exp(sum(map(math.log, ratios)) / len(ratios))
        print(f"\nGeometric mean {mean:.2f} (aim: 2), worst {min(ratios):.2f} (aim: 0.5).")


if __name__ == "__main__":
    main()
