"""Writes a seeded random piecewise-linear network: gene_network.py GENES SEED [own|shared]."""
import random
import sys


def network(genes: int, seed: int, shared: bool) -> str:
    """Each gene has two or three regulators. With `shared` a gene has one threshold for all of its targets."""
    rng = random.Random(seed)
    common = [rng.randrange(200, 800) for _ in range(genes)]
    unused = [rng.sample(range(200, 800), min(genes, 600)) for _ in range(genes)]
    lines = []
    for gene in range(genes):
        steps = [
            f"{rng.choice(['above', 'below'])}(x{other}, {(common[other] if shared else unused[other].pop()) / 100})"
            for other in rng.sample(range(genes), min(genes, rng.choice([2, 3])))
        ]
        logic = rng.choice([" * ".join(steps), "(1 - " + " * ".join(steps) + ")"] + (
            [f"{steps[0]} * (1 - {steps[1]} * {steps[2]})", f"(1 - {steps[0]} * (1 - {steps[1]} * {steps[2]}))"]
            if len(steps) == 3 else []))
        decay = rng.randrange(50, 200)
        lines.append(f"var x{gene} = {rng.randrange(1000) / 100 + 0.005:.3f};")
        lines.append(f"x{gene}' = {rng.randrange(decay) / 100} + {decay * rng.randrange(90, 110) / 1000} * {logic}"
                     f" - {decay / 100} * x{gene};")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    sys.stdout.write(network(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:] == ["shared"]))
