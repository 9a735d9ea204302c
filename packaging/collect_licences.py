"""Copies the licences of what the wheel holds.

    collect_licences.py WORK TARGET
"""

import json
import re
import shutil
import sys
from pathlib import Path

CONDA_PACKAGES = ("ampl-asl", "bzip2", "cli11", "fast_float", "fmt", "liblzma", "metis",
                  "nlohmann_json", "openblas", "suitesparse", "xxhash", "zstd")


def keep_only(path: Path, pattern: str) -> None:
    found = re.search(pattern, path.read_text(encoding="utf-8"), re.DOTALL)
    if found is None:
        raise SystemExit(f"{path} no longer has the expected licence")
    path.write_text(found[0] + "\n", encoding="utf-8")


def main() -> None:
    work, target = map(Path, sys.argv[1:])
    installed = (json.loads(path.read_bytes()) for path in work.glob("tools/conda-meta/*.json"))
    folders = {each["name"]: Path(each["extracted_package_dir"]) for each in installed}
    for name in CONDA_PACKAGES:
        shutil.copytree(folders[name] / "info" / "licenses", target / name)
    packages = "venv/lib/python3*/site-packages"
    for name, pattern in {"petsc": "petsc/LICENSE*", "slepc": "slepc/LICENSE*",
                          "nanobind": f"{packages}/nanobind-*/licenses/LICENSE",
                          "robin_map": f"{packages}/nanobind/ext/robin_map/*/tsl/robin_map.h"
                          }.items():
        (target / name).mkdir()
        shutil.copyfile(next(work.glob(pattern)), target / name / "LICENSE")

    # These files also cover parts of their projects that the wheel does not hold.
    keep_only(target / "suitesparse" / "LICENSE.txt", r"==> CAMD/.*?(?=\n==> )")
    keep_only(target / "robin_map" / "LICENSE", r"/\*.*?\*/")
    (target / "liblzma" / "COPYING").unlink()


if __name__ == "__main__":
    main()
