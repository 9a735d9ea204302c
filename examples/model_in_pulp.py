"""Solves a PuLP model with ritzlp.

    RITZLP_RANKS=2 python3 model_in_pulp.py [PATH TO ritzlp-cbc]
"""

import sys

import pulp

desks = pulp.LpVariable("desks", lowBound=0)
shelves = pulp.LpVariable("shelves", lowBound=0)
workshop = pulp.LpProblem("workshop", pulp.LpMaximize)
workshop += 50 * desks + 40 * shelves
workshop += 4 * desks + 2 * shelves <= 120, "wood"
workshop += 2 * desks + 3 * shelves <= 90, "labour"

workshop.solve(pulp.COIN_CMD(path=sys.argv[1] if len(sys.argv) > 1 else "ritzlp-cbc", msg=False))

print(f"{pulp.LpStatus[workshop.status]}: profit {pulp.value(workshop.objective):.2f}")
print(f"make {desks.value():.2f} desks and {shelves.value():.2f} shelves")
for name, row in workshop.constraints.items():
    print(f"a unit of {name} is worth {row.pi:.2f}")
