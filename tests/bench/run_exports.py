#!/usr/bin/env python3
"""Times the exports on rings of genes. A ring of 1,000 must export to CIF, or be refused as a product, within 1 s."""
import sys
import tempfile
from pathlib import Path

from measure import HYPECHECK, measure, print_row
from ring import ring

# Genes, the output, options, the exit status to expect, and the limit in seconds of CPU.
CASES = [(1000, "m.cif", [], 0, 1.0), (1000, "m.cif", ["--flat"], 3, 1.0), (1000, "m.xml", [], 3, 1.0),
         (10000, "m.cif", [], 0, None), (12, "m.cif", ["--flat"], 0, None), (8, "m.xml", [], 0, None)]


def main() -> int:
    failures = 0
    print_row("genes", "export", "result", "CPU s", "MB", "target")
    print_row(*["---"] * 6)
    for genes, output, options, status, limit in CASES:
        with tempfile.TemporaryDirectory() as folder:
            model, target = Path(folder, "ring.hype"), Path(folder, output)
            model.write_text(ring(genes))
            run = measure([HYPECHECK, "export", model, "-o", target, *options])
            result = f"{target.stat().st_size / 1e6:.1f} MB" if target.exists() else "refused"
        good = run.status == status and (limit is None or run.cpu < limit)
        failures += not good
        print_row(genes, " ".join([output, *options]), result, f"{run.cpu:.2f}", f"{run.megabytes:.0f}",
                  "MISSED" if not good else f"under {limit:g} s" if limit else "")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
