"""Seeded models of any size, each with a sweep over it."""

import random
from pathlib import Path


def write(folder: Path, name: str, costs: list[str], rows: list[str], sweep: str) -> Path:
    text = "\n".join(["minimize", "\n + ".join(costs), "subject to", *rows, "end", ""])
    (folder / f"{name}.lp").write_text(text)
    path = folder / f"{name}.toml"
    path.write_text(f'[model]\nfile = "{name}.lp"\n{sweep}')
    return path


def planning(folder: Path, rows: int = 2000, points: int = 60, chunk: int | None = None) -> Path:
    """Weekly production with stock and shared lines, on a grid of demand against the price of buying in."""
    weeks, per_line = 25, 7
    rng = random.Random(1)
    costs, constraints = [], []
    for line in range(max(1, round(rows / weeks / (per_line + 1)))):
        products = range(line * per_line, (line + 1) * per_line)
        hours = {p: rng.uniform(0.5, 2) for p in products}
        for p in products:
            unit_cost, peak = rng.uniform(5, 20), rng.randrange(weeks)
            for w in range(weeks):
                costs += [
                    f"{unit_cost * rng.uniform(0.9, 1.1):.3f} make_{p}_{w}",
                    f"{unit_cost * rng.uniform(0.02, 0.06):.3f} stock_{p}_{w}",
                    f"{unit_cost * rng.uniform(1.4, 1.8):.3f} buy_{p}_{w}",
                ]
                demand = rng.uniform(20, 80) * (2 if abs(w - peak) < 3 else 1)
                carried = f" + stock_{p}_{w - 1}" if w else ""
                constraints.append(f"need_{p}_{w}: make_{p}_{w} + buy_{p}_{w} - stock_{p}_{w}{carried} = {demand:.2f}")
        load = [" + ".join(f"{hours[p]:.3f} make_{p}_{w}" for p in products) for w in range(weeks)]
        constraints += [f"line_{line}_{w}: {load[w]} <= {60 * sum(hours.values()):.2f}" for w in range(weeks)]
    sweep = f"""
[sweep]
{f"chunk = {chunk}" if chunk else ""}
[parameters.demand]
range = [0.9, 1.1]
points = {points}
scale.rhs = "need_*"
[parameters.price]
range = [0.8, 1.2]
points = {points}
scale.cost = "buy_*"
[output]
duals = "line_0_*"
totals = {{ bought = "buy_*" }}
"""
    return write(folder, "planning", costs, constraints, sweep)


def shipping(folder: Path, depots: int = 40, towns: int = 120) -> Path:
    """Transport from depots to their nearest towns, sampled over every town's demand."""
    rng = random.Random(2)
    sites = [complex(rng.random(), rng.random()) for _ in range(depots)]
    costs, rows = [], []
    served: list[list[str]] = [[] for _ in sites]
    sweep = '[sweep]\ndesign = "random"\nsamples = 5000\n[output]\nduals = "town_1*"\n'
    for t in range(towns):
        place, demand = complex(rng.random(), rng.random()), rng.randint(20, 80)
        nearest = sorted((abs(site - place), d) for d, site in enumerate(sites))[:8]
        for distance, d in nearest:
            costs.append(f"{100 * distance:.2f} ship_{d}_{t}")
            served[d].append(f"ship_{d}_{t}")
        costs.append(f"200 short_{t}")
        rows.append(f"town_{t}: {' + '.join(f'ship_{d}_{t}' for _, d in nearest)} + short_{t} >= {demand}")
        sweep += f'[parameters.demand_{t}]\nrange = [{demand * 0.5}, {demand * 1.5}]\nset.rhs = "town_{t}"\n'
    rows += [f"depot_{d}: {' + '.join(lanes)} <= {55 * towns // depots}" for d, lanes in enumerate(served) if lanes]
    return write(folder, "shipping", costs, rows, sweep)
