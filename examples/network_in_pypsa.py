"""Plans wind, sun, gas, lines and batteries for three towns with PyPSA, solved by ritzlp.

    python3 network_in_pypsa.py [RANKS]
"""

import sys

import numpy as np
import pypsa

import ritzlp.linopy  # noqa: F401  (makes "ritzlp" a solver name)


def build_network(hours: int = 96) -> pypsa.Network:
    random = np.random.default_rng(1)
    daylight = np.maximum(0, -np.cos(np.arange(hours) * np.pi / 12))
    network = pypsa.Network()
    network.set_snapshots(range(hours))
    network.add("Carrier", ["AC", "wind", "sun", "battery"])
    network.add("Carrier", "gas", co2_emissions=0.4)
    towns = ["ash", "elm", "oak"]
    network.add("Bus", towns)
    for town, neighbour in zip(towns, towns[1:] + towns[:1]):
        def add(kind: str, carrier: str, **data: object) -> None:
            network.add(kind, f"{town} {carrier}", bus=town, carrier=carrier, p_nom_extendable=True,
                        **data)

        network.add("Load", town, bus=town, p_set=random.uniform(60, 100, hours))
        add("Generator", "wind", capital_cost=1500, p_max_pu=random.beta(1, 2, hours))
        add("Generator", "sun", capital_cost=700, p_max_pu=daylight * random.uniform(0.5, 1, hours))
        add("Generator", "gas", capital_cost=600, marginal_cost=random.uniform(60, 80, hours))
        add("StorageUnit", "battery", capital_cost=500, max_hours=4, efficiency_store=0.9,
            marginal_cost=random.uniform(1, 2, hours), cyclic_state_of_charge=True)
        network.add("Line", f"{town}-{neighbour}", bus0=town, bus1=neighbour, carrier="AC", x=0.1,
                    r=0.01, s_nom_extendable=True, capital_cost=random.uniform(100, 200))
    network.add("GlobalConstraint", "emissions", sense="<=", constant=100)
    return network


if __name__ == "__main__":
    plan = build_network()
    plan.optimize(solver_name="ritzlp", ranks=int(sys.argv[1]) if len(sys.argv) > 1 else 2)
    print(f"cost {plan.objective:.0f}")
    print(plan.generators.p_nom_opt.round(1).to_string())
    print(plan.buses_t.marginal_price.mean().round(2).to_string())
