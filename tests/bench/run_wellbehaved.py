#!/usr/bin/env python3
"""Time `wellbehaved` on rings of genes. The aim is under 2 s for 1,001 genes."""
import sys
import tempfile
from pathlib import Path

from measure import HYPECHECK, measure, print_row
from ring import ring


def main() -> int:
    good = True
    print_row("genes", "ring", "verdict", "CPU s", "MB")
    print_row(*["---"] * 5)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ring.hype"
        for genes, variant in [(101, "plain"), (1001, "plain"), (1001, "unrolled"), (1001, "overlap"), (10001, "plain")]:
            overlap = variant == "overlap"  # the two guards of one gene both hold on the threshold
            path.write_text(ring(genes).replace("X500 > p", "X500 >= p") if overlap else ring(genes, variant))
            run = measure([HYPECHECK, "wellbehaved", path])
            print_row(genes, variant, run.output.split(":")[0], f"{run.cpu:.2f}", f"{run.megabytes:.0f}")
            good &= run.status == int(overlap)
    return 0 if good else 1


if __name__ == "__main__":
    sys.exit(main())
