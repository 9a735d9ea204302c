"""The examples, built as a separate project against an installation."""

import os
import re

from support.programs import BUILD, LAUNCH, RITZLP, ROOT, ProgramTest


class Installed(ProgramTest):
    def test_find_package_and_the_programs(self):
        cmake = os.environ.get("CMAKE_COMMAND", "cmake")
        prefix = self.folder / "prefix"
        self.execute(cmake, "--install", BUILD, "--prefix", prefix)
        examples = prefix / "share" / "doc" / "ritzlp" / "examples"
        done = self.execute(prefix / "bin" / "ritzlp-cbc", examples / "shipping.lp", "solve")
        self.assertIn("Optimal solution found", done.stdout)
        self.execute(cmake, "-S", examples, "-B", "host", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.execute(cmake, "--build", "host", "--target", "call_from_cpp")
        self.assertIn("profit 1725.00", self.execute(LAUNCH, 2, "host/call_from_cpp").stdout)

    def test_the_library_exports_only_what_its_headers_declare(self):
        headers = "".join(path.read_text(encoding="utf-8")
                          for path in (ROOT / "include" / "ritzlp").iterdir()
                          if path.name != "export.h")
        declared = set(re.findall(r"RITZLP_API [^(;{#]*?(\w+) ?[({:](?!:)", headers))
        declared.add("PetscDLLibraryRegister_ritzlp")  # for -dll_append
        listing = self.execute("nm", "-DC", "--defined-only", BUILD / "libritzlp.so").stdout
        exported = {re.match(r"(?:.* for )?(?:\w+::)*~?(\w+)", line.split(" ", 2)[2])[1]
                    for line in listing.splitlines()}
        self.assertIn("ritzlp_solve", exported)
        self.assertEqual(exported - declared, set())
        self.assertEqual(declared - exported, set())

    def test_the_manuals_name_every_option(self):
        options = set(re.findall(r"--[a-z-]+", self.execute(RITZLP, "--help").stdout))
        self.assertIn("--eta", options)
        for page in ("ritzlp.1", "command.md"):
            text = (ROOT / "docs" / page).read_text(encoding="utf-8").replace("\\-", "-")
            self.assertEqual(options - set(re.findall(r"--[a-z-]+", text)), set(), page)
