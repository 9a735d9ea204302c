"""The command line of a check that runs over the models of the collections."""

import argparse
import os
from pathlib import Path

from .instances import Instance, UnknownInstance, select

SHARED = Path(__file__).resolve().parents[3] / "shared"


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    add("sets", nargs="*", default=["netlib", "kennington"], metavar="SET",
        help="as for scripts/bench [netlib kennington]")
    for name in ("instances", "real"):
        variable = f"RITZLP_{name.upper()}"
        add(f"--{name}", type=Path, metavar="DIR", default=os.environ.get(variable, SHARED / name),
            help=f"a collection [${variable}, or ../shared/{name}]")
    add("-n", "--ranks", type=int, default=2, metavar="N", help="[2]")
    add("-t", "--time-limit", type=float, default=300, metavar="S", help="for each solve [300]")
    return parser


def models_with_an_optimum(parser: argparse.ArgumentParser,
                           args: argparse.Namespace) -> list[Instance]:
    """Those that the sets name, less those known to be infeasible or unbounded."""
    try:
        instances = select(args.sets, args.instances, args.real)
    except UnknownInstance as error:
        parser.error(str(error))
    return [each for each in instances if each.status in (None, "optimal")]
