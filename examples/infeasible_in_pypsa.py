"""Asks why a PyPSA network is infeasible, and repairs it.

    python3 infeasible_in_pypsa.py
"""

import numpy as np
import pypsa

import ritzlp.linopy  # noqa: F401  (makes "ritzlp" a solver name)


def build_network(hours: int = 48) -> pypsa.Network:
    """The nights need gas, which emits more than the cap allows."""
    network = pypsa.Network()
    network.set_snapshots(range(hours))
    network.add("Carrier", ["AC", "sun"])
    network.add("Carrier", "gas", co2_emissions=0.4)
    network.add("Bus", "town")
    network.add("Load", "homes", bus="town", p_set=100)
    network.add("Generator", "sun", bus="town", carrier="sun", p_nom=300,
                p_max_pu=np.maximum(0, -np.cos(np.arange(hours) * np.pi / 12)).round(2))
    network.add("Generator", "gas", bus="town", carrier="gas", p_nom=150, marginal_cost=70)
    network.add("GlobalConstraint", "co2", sense="<=", constant=500)
    return network


if __name__ == "__main__":
    plan = build_network()
    plan.optimize(solver_name="ritzlp", log_to_console=False)
    result = plan.model.solver_model
    print(result.explanation)
    plan.global_constraints.loc["co2", "constant"] = result.repair[0].value
    print(plan.optimize(solver_name="ritzlp", log_to_console=False))
