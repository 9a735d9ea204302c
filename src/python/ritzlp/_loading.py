"""Loads the compiled module, and with it the system's PETSc, MPI and BLAS."""

import importlib
import os

INSTALL = ("sudo apt-get install libpetsc-real-dev libslepc-real-dev libopenblas-dev openmpi-bin "
           "libsuitesparse-dev libmetis-dev libfmt-dev")
THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS")


def load() -> None:
    # Each rank gets one BLAS thread unless the user says otherwise. OpenBLAS reads this as it is
    # loaded. NumPy goes first, so that its threads are not limited too.
    importlib.import_module("numpy")
    limit_threads = not any(name in os.environ for name in THREAD_SETTINGS)
    if limit_threads:
        os.environ["OPENBLAS_NUM_THREADS"] = "1"
    try:
        importlib.import_module("ritzlp._core")
    except ModuleNotFoundError:
        raise
    except ImportError as error:
        raise ImportError(
            f"ritzlp cannot load a system library: {error}\n"
            f"On Debian or Ubuntu, run:\n  {INSTALL}\n"
            "On a cluster, load the modules with which the package was built.") from error
    finally:
        if limit_threads:
            del os.environ["OPENBLAS_NUM_THREADS"]


load()
