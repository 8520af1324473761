"""Runs the SBML Test Suite and counts the cases that pass, are refused and are wrong.

SBML_SUITE   the folder that holds semantic/ and stochastic/, or one above it
SBML_CASES   a regular expression that picks cases by a name such as semantic/00042
SBML_RUNS    runs for each stochastic case (10000)
BIOMODELS    a folder of published models, each of which must simulate or be refused by name
"""

import csv
import math
import os
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

PROGRAM = os.environ.get("HYPECHECK", "build/hypecheck")
RUNS = int(os.environ.get("SBML_RUNS", "10000"))
SECONDS = {"semantic": 60, "stochastic": 1800}
REQUIRED_SHARE = 0.99

# A refusal counts as one only if the model really has the feature that the message names.
REFUSALS = {
    "algebraic rules": ("algebraic rules are not supported", r"<algebraicRule"),
    "delay()": ("delay() is not supported", r"symbols/delay"),
    "fast reactions": ("fast reactions are not supported", r'fast="(true|1)"'),
    "fbc": ("the package 'fbc' is not supported", r"/fbc/version"),
    "distrib": ("the package 'distrib' is not supported", r"/distrib/version"),
}

Table = dict[str, list[float]]


@dataclass(frozen=True)
class Outcome:
    verdict: str  # passed, refused, chance, failed (the program said so) or wrong (it did not)
    detail: str = ""
    points: frozenset[str] = frozenset()  # those that miss


def read_settings(case: Path) -> dict[str, str]:
    lines = (case / f"{case.name}-settings.txt").read_text().splitlines()
    return {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in lines)}


def names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def read_table(text: str) -> Table:
    """The columns after the first, which is the time; a model may have an id `time` as well."""
    header, *rows = (row for row in csv.reader(text.splitlines()) if row)
    return {name.strip(): [float(row[i]) for row in rows] for i, name in enumerate(header) if i > 0}


def simulate(model: Path, arguments: list[str], seconds: int) -> subprocess.CompletedProcess[str]:
    command = [PROGRAM, "simulate", str(model), "--timeout", str(seconds), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def judge_failure(model: Path, run: subprocess.CompletedProcess[str]) -> Outcome:
    text = "".join(path.read_text(errors="replace") for path in {model, *model.parent.glob("*-l[23]v?.xml")})
    for feature, (message, pattern) in REFUSALS.items():
        if run.returncode == 2 and message in run.stderr and re.search(pattern, text):
            return Outcome("refused", feature)
    lines = [line for line in run.stderr.splitlines() if "error" in line] or run.stderr.splitlines()[-1:]
    return Outcome("failed", f"exit {run.returncode}: {lines[0] if lines else ''}")


def is_close(expected: float, got: float, absolute: float, relative: float) -> bool:
    if not math.isfinite(expected):
        return expected == got or (math.isnan(expected) and math.isnan(got))
    return abs(expected - got) <= absolute + relative * abs(expected)


def semantic_misses(settings: dict[str, str], expected: Table, got: Table) -> list[str]:
    absolute, relative = float(settings["absolute"]), float(settings["relative"])
    return [
        f"{name} at step {step}: {value}, expected {wanted}"
        for name in names(settings["variables"])
        for step, (wanted, value) in enumerate(zip(expected[name], got[name], strict=True))
        if not is_close(wanted, value, absolute, relative)
    ]


def stochastic_misses(settings: dict[str, str], expected: Table, got: Table) -> list[str]:
    misses = []
    for name in names(settings["variables"]):
        columns = (table[f"{name}-{what}"] for table in (expected, got) for what in ("mean", "sd"))
        for step, (mu, sigma, mean, sd) in enumerate(zip(*columns, strict=True)):
            if sigma == 0:
                z, y = (0.0, 0.0) if is_close(mu, mean, 1e-9, 1e-9) and sd <= 1e-9 else (math.inf, math.inf)
            else:
                z, y = math.sqrt(RUNS) * (mean - mu) / sigma, math.sqrt(RUNS / 2) * (sd**2 / sigma**2 - 1)
            if not (abs(z) <= 3 and abs(y) <= 5):
                misses.append(f"{name} at step {step}: Z = {z:.2f}, Y = {y:.2f}")
    return misses


def run_case(case: Path, seed: int = 1) -> Outcome:
    kind, settings = case.parent.name, read_settings(case)
    model = max(case.glob(f"{case.name}-sbml-l?v?.xml"))
    variables, concentrations = names(settings["variables"]), names(settings.get("concentration", ""))
    columns = {f"[{name}]" if name in concentrations else name: name for name in variables}
    duration, steps = Fraction(settings["duration"] or 1), int(settings["steps"] or 1) or 1
    arguments = ["--until", str(duration), "--step", str(duration / steps), "--select", ",".join(columns)]
    if kind == "stochastic":
        arguments += ["--semantics", "ctmc", "--runs", str(RUNS), "--threads", "1"]
    run = simulate(model, [*arguments, "--seed", str(seed)], SECONDS[kind])
    if run.returncode != 0:
        return judge_failure(model, run)
    got = {re.sub(r"[][]", "", name): values for name, values in read_table(run.stdout).items()}
    expected = read_table((case / f"{case.name}-results.csv").read_text())
    try:
        misses = (stochastic_misses if kind == "stochastic" else semantic_misses)(settings, expected, got)
    except (KeyError, ValueError) as error:
        misses = [f"the table has another shape: {error!r}"]
    if not misses:
        return Outcome("passed")
    points = frozenset(miss.partition(":")[0] for miss in misses)
    return Outcome("wrong", f"{len(misses)} point(s), first {misses[0]}", points)


def judge_case(case: Path) -> Outcome:
    """A correct simulator misses a few stochastic points by chance; a fault misses the same ones under another seed."""
    first = run_case(case)
    if first.verdict != "wrong" or case.parent.name != "stochastic":
        return first
    second = run_case(case, seed=2)
    repeated = second.verdict == "failed" or first.points & second.points
    detail = f"seed 1 misses {first.detail}; seed 2 misses {second.detail or 'none'}"
    return Outcome("wrong" if repeated else "chance", detail)


def judge_published(model: Path) -> Outcome:
    run = simulate(model, ["--until", "100"], SECONDS["semantic"])
    return Outcome("passed") if run.returncode == 0 else judge_failure(model, run)


def report(title: str, outcomes: dict[str, Outcome], share: float) -> bool:
    for name, outcome in outcomes.items():
        if outcome.verdict != "refused" and outcome.detail:
            print(f"  {name} {outcome.verdict}: {outcome.detail}")
    counts = Counter(outcome.verdict for outcome in outcomes.values())
    features = Counter(outcome.detail for outcome in outcomes.values() if outcome.verdict == "refused")
    reasons = ", ".join(f"{feature} {count}" for feature, count in sorted(features.items()))
    print(
        f"{title}: {counts['passed']} passed, {counts['refused']} refused{f' ({reasons})' if reasons else ''}, "
        f"{counts['wrong']} wrong, {counts['failed']} failed with a message"
        + (f", {counts['chance']} missed points that a second seed did not" if counts["chance"] else ""),
        flush=True,
    )
    return counts["passed"] + counts["chance"] >= share * (len(outcomes) - counts["refused"])


def find_cases(suite: Path, kind: str) -> list[Path]:
    cases = (path.parent for path in suite.glob(f"**/{kind}/*/*-settings.txt"))
    return sorted(case for case in cases if re.search(os.environ.get("SBML_CASES", ""), f"{kind}/{case.name}"))


def main() -> int:
    suite, published = os.environ.get("SBML_SUITE"), os.environ.get("BIOMODELS")
    results = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for kind, share in (("semantic", REQUIRED_SHARE), ("stochastic", 1.0)):
            if cases := find_cases(Path(suite), kind) if suite else []:
                outcomes = dict(zip((case.name for case in cases), pool.map(judge_case, cases)))
                results.append(report(f"SBML {kind} cases", outcomes, share))
    if not suite:
        print("SBML: skipped; set SBML_SUITE to the folder of the SBML Test Suite")
    elif not results:
        print(f"SBML: there are no cases under {suite}")
        return 1
    if published:
        outcomes = {model.name: judge_published(model) for model in sorted(Path(published).glob("*.xml"))}
        results.append(report("published models", outcomes, 1.0) and bool(outcomes))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
