"""The figures of Bartmeyer, Bocanegra and Oliveira, "Uma heurística baseada em valores de Ritz
para a troca de fase do precondicionador híbrido"."""

RULES = ("bocanegra", "fontova", "ritz")

# For each rule: the iteration of the switch, seconds, and whether the optimum was reached.
# Instances have our names: the stand-ins take the rows of scr15 and scr20.
TABLE_1: dict[str, tuple[tuple[int | None, float, bool], ...]] = {
    "25fv47": ((16, 1.99, True), (15, 5.97, False), (17, 1.4, True)),
    "80bau3b": ((None, 3.72, False), (None, 2.03, False), (11, 10.07, True)),
    "agg2": ((None, 0.27, True), (None, 0.39, True), (17, 0.36, True)),
    "agg3": ((None, 0.41, False), (None, 0.66, False), (16, 0.3, True)),
    "bnl2": ((25, 4.97, True), (None, 1.66, False), (25, 3.2, True)),
    "cre-b": ((28, 65.06, True), (25, 49.12, True), (15, 32.24, True)),
    "cre-d": ((28, 41.7, True), (25, 33.55, True), (7, 18.93, True)),
    "cycle": ((9, 6.31, True), (7, 15.8, False), (8, 5.49, True)),
    "finnis": ((17, 0.22, True), (19, 0.2, True), (14, 0.18, True)),
    "grow15": ((None, 0.12, True), (None, 0.06, True), (16, 0.82, False)),
    "grow22": ((None, 0.27, True), (None, 0.12, True), (19, 1.6, False)),
    "ken-13": ((24, 222.46, True), (22, 81.06, True), (13, 19.79, True)),
    "ken-07": ((None, 0.35, True), (None, 0.07, True), (13, 0.12, True)),
    "ken-18": ((31, 3591.49, True), (None, 930.91, True), (None, 175.57, True)),
    "pds-06": ((None, 26.12, True), (None, 14.8, True), (26, 11.41, True)),
    "pds-10": ((None, 55.19, True), (None, 30.14, True), (43, 26.4, True)),
    "pds-20": ((None, 607.42, True), (None, 355.13, True), (34, 188.93, True)),
    "pilotnov": ((None, 1.04, False), (None, 0.8, True), (26, 1.45, True)),
    "scr15-standin": ((10, 9.91, True), (11, 14.07, True), (11, 13.28, True)),
    "scr20-standin": ((12, 109.85, False), (13, 91.52, True), (12, 82.27, True)),
    "scrs8": ((None, 0.16, False), (None, 0.04, False), (20, 0.06, True)),
}

TABLE_2_PROBLEMS = 86
TABLE_2: dict[str, tuple[float, ...]] = {
    "solved": (81, 80, 84),
    "switched": (40, 47, 74),
    "CG iterations": (2070769, 681771, 422467),
    "seconds": (4903.3, 1674.78, 546.05),
}

# For each option, the value that the paper settles on and the grid that it swept.
GRIDS = {
    "--ritz-beta": ("5", ("4", "5", "6")),
    "--ritz-gamma": ("5", ("4", "5", "6", "7")),
    "--ritz-c": ("5", ("1", "3", "5", "7")),
    "--eta": ("5", ("0", "5", "10", "20")),
    "--cg-tol": ("1e-8", ("1e-4", "1e-6", "1e-8")),
}
