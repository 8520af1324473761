"""Flowpipes beside Flow* 2.1, on the same equations, initial box, horizon and bad set."""
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import HYPECHECK, find_peer, measure, print_row


@dataclass(frozen=True)
class Tuning:
    """The quickest settings, of those tried, with which Flow* still proves the property."""
    step: float
    order: int
    cutoff: float
    symbolic_remainders: int


@dataclass(frozen=True)
class Case:
    model: str
    horizon: int
    flows: dict[str, str]
    initial: dict[str, tuple[float, float]]
    bad: str
    tuning: Tuning


CASES = [
    Case("van-der-pol", 7, {"x": "y", "y": "y - x - x^2*y"}, {"x": (1.25, 1.55), "y": (2.35, 2.45)}, "y >= 2.75",
         Tuning(0.01, 5, 1e-7, 800)),
    Case("laub-loomis", 20,
         {"x1": "1.4*x3 - 0.9*x1", "x2": "2.5*x5 - 1.5*x2", "x3": "0.6*x7 - 0.8*x2*x3", "x4": "2 - 1.3*x3*x4",
          "x5": "0.7*x1 - x4*x5", "x6": "0.3*x1 - 3.1*x6", "x7": "1.8*x6 - 1.5*x2*x7"},
         {f"x{i + 1}": (x - 0.01, x + 0.01) for i, x in enumerate([1.2, 1.05, 1.5, 2.4, 1, 0.1, 0.45])}, "x4 >= 4.5",
         Tuning(0.1, 4, 1e-4, 50)),
]


def flowstar_model(case: Case) -> str:
    names = list(case.flows)
    settings = (f"fixed steps {case.tuning.step} time {case.horizon} remainder estimation 1e-1 identity precondition "
                f"gnuplot interval {names[0]}, {names[1]} fixed orders {case.tuning.order} cutoff {case.tuning.cutoff}")
    flows = "\n".join(f"{name}' = {flow}" for name, flow in case.flows.items())
    box = "\n".join(f"{name} in [{low:.6g}, {high:.6g}]" for name, (low, high) in case.initial.items())
    return (f"continuous reachability {{\nstate var {', '.join(names)}\n"
            f"setting {{ {settings} precision 53 no output print off }}\n"
            f"poly ode 1 {{ {case.tuning.symbolic_remainders} }} {{\n{flows}\n}}\ninit {{\n{box}\n}}\n}}\nunsafe {{ {case.bad} }}\n")


def main() -> None:
    flowstar = find_peer("flowstar")
    print_row("flowpipe", "hypecheck, CPU s", "verdict", "Flow*, CPU s", "verdict", "ratio")
    print_row(*["---"] * 6)
    for case in CASES:
        ours = measure([HYPECHECK, "reach", f"models/{case.model}.hype", "--horizon", str(case.horizon)])
        if ours.status != 0:
            raise SystemExit(f"{case.model} was not proved safe:\n{ours.output}")
        theirs = ["", "", ""]
        if flowstar:
            with tempfile.TemporaryDirectory() as folder:
                Path(folder, "model").write_text(flowstar_model(case))
                run = measure(["sh", "-c", 'exec "$0" < model', flowstar], cwd=Path(folder))
            safe = "SAFE" in run.output and "UNSAFE" not in run.output and "not completed" not in run.output
            theirs = [f"{run.cpu:.2f}", "safe" if safe else "not proved", f"{run.cpu / ours.cpu:.0f}" if safe else ""]
        print_row(case.model, f"{ours.cpu:.3f}", "safe", *theirs)


if __name__ == "__main__":
    main()
