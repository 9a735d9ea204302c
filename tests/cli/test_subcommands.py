"""verify, generate and report."""

import json
from html.parser import HTMLParser
from xml.etree import ElementTree

from support.programs import CASES, LAUNCH, RITZLP, SHIPPING, ProgramTest


class Verify(ProgramTest):
    def assert_rejects(self, model, section, field, spoil):
        self.ritzlp(model, "--solution", "answer.json")
        self.assertIn("Accepted", self.ritzlp("verify", model, "answer.json").stdout)
        answer = self.read_json("answer.json")
        answer[section][field] = [spoil(number) for number in answer[section][field]]
        self.write("answer.json", json.dumps(answer))
        self.assertIn("Rejected", self.ritzlp("verify", model, "answer.json", code=1).stdout)

    def test_perturbed_optimum(self):
        self.assert_rejects(SHIPPING, "columns", "value", lambda value: value * 1.0001)
        self.assert_rejects(SHIPPING, "rows", "dual", lambda dual: dual + 0.001)

    def test_reversed_certificates(self):
        self.assert_rejects(CASES / "both-infeasible.mps", "rows", "ray", lambda entry: -entry)
        self.assert_rejects(CASES / "unbounded.mps", "columns", "ray", lambda entry: -entry)

    def test_another_models_solution_is_bad_input(self):
        self.ritzlp(SHIPPING, "--solution", "answer.json")
        self.assert_refused("verify", CASES / "plain.mps", "answer.json", cause="answer.json",
                            ranks=2)

    def test_each_task_of_a_launched_script_gets_its_own_verdict(self):
        script = '"$0" verify absent.mps absent.json; echo "code $?"'
        done = self.execute(LAUNCH, 2, "sh", "-c", script, RITZLP)
        self.assertEqual(done.stdout.count("code 2"), 2)


class Generate(ProgramTest):
    def test_the_seed_decides_the_model(self):
        for name, seed in (("a.mps", 1), ("b.mps", 1), ("c.mps", 2)):
            self.ritzlp("generate", "ken", name, "--nonzeros", "2e3", "--seed", seed)
        self.assertEqual(self.read("a.mps"), self.read("b.mps"))
        self.assertNotEqual(self.read("a.mps"), self.read("c.mps"))
        self.assertIn("Status: optimal", self.ritzlp("a.mps").stdout)

    def test_an_energy_model_meets_its_emission_cap_exactly(self):
        self.ritzlp("generate", "energy", "plan.mps", "--nonzeros", "5e3")
        self.ritzlp("plan.mps", "--solution", "answer.json")
        answer = self.read_json("answer.json")
        self.assertEqual(answer["status"], "optimal")
        self.assertLess(answer["rows"]["dual"][-1], -1)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.text += data


class Report(ProgramTest):
    HOSTILE = "</title><script>alert(1)</script><img/src='x'/onerror=\"alert(2)\">&amp;"

    def test_hostile_names_stay_text(self):
        text = (CASES / "plain.mps").read_text(encoding="utf-8")
        self.write("model.mps", text.replace("demo", self.HOSTILE))
        self.ritzlp("model.mps", "--no-presolve", "--json", "run.json", "--report", "direct.html")
        self.assertEqual(self.read_json("run.json")["model"]["name"], self.HOSTILE)
        labels = ("--label", self.HOSTILE, "--label", "second run")
        for output in ("later.html", "figure.svg"):
            self.ritzlp("report", *labels, "run.json", "run.json", "-o", output)
        for name in ("direct.html", "later.html"):
            page = Page(self.read(name))
            self.assertIn(self.HOSTILE, page.text)
            self.assertFalse(page.tags & {"script", "img", "link"})
            self.assertFalse(page.attributes & {"src", "href", "onerror"})
        figure = list(ElementTree.fromstring(self.read("figure.svg")).itertext())
        self.assertIn(self.HOSTILE, figure)
        self.assertIn("second run", figure)

    def test_refusals(self):
        self.write("other.json", '{"status": "optimal"}')
        self.assert_refused("report", "other.json", "-o", "page.html", cause="not a record")
        self.assert_refused("report", "absent.json", "-o", "page.html", cause="absent.json")
        self.assert_refused("report", "other.json", "-o", "other.json", cause="overwrite")
