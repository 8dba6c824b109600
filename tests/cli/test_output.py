"""Reports stand alone, and what users wrote stays text in every format."""
import csv
import json
from html.parser import HTMLParser

import pytest

NAMES = ['=HYPERLINK("x")', "+cmd", "@a", "-b", "<script>alert(1)</script>", 'a"\\b,\x01é']


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.texts.append(data)


def test_names_stay_text(dsgekit):
    with open(dsgekit.folder / "d.csv", "w", newline="") as file:
        csv.writer(file).writerows([NAMES, [1] * 6, [2] * 6])
    done = dsgekit("data", "d.csv", "--json", "--out", "out", "--report", "page.html")
    assert list(json.loads(done.stdout)["series"]) == NAMES
    with open(dsgekit.folder / "out/series.csv") as file:
        assert next(csv.reader(file))[1:] == ["'" + name for name in NAMES[:4]] + NAMES[4:]
    page = Page(dsgekit.folder / "page.html")
    assert "script" not in page.tags and set(NAMES) <= set(page.texts)


@pytest.mark.parametrize("words, charts", [
    ("irf nk_linear --variables y,pi", 6),
    ("variance nk_linear --variables y,pi", 2),
    ("forecast ireland_2005 --data ireland_2005.csv --variables gy", 1),
    ("decompose ireland_2005 --data ireland_2005.csv --variables gy", 1),
    ("priors smets_wouters_2007 --draws 5", 36),
])
def test_a_report_has_its_charts_and_needs_nothing_else(dsgekit, words, charts):
    dsgekit(*words.split(), "--report", "page.html")
    page = Page(dsgekit.folder / "page.html")
    assert page.tags.count("svg") == charts
    assert "The model" in page.texts
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    assert not [value for name, value in page.attributes
                if name in ("src", "href") or "nan" in (value or "")]


def test_the_report_of_a_run_that_failed_says_so(dsgekit):
    model = dsgekit.write("m.mod", "var y; varexo e; model; y = 2*y(-1) + e; end;"
                                   "steady; stoch_simul(order=1);")
    message = dsgekit("run", model, "--report", "page.html", status=3).stderr
    assert message.removeprefix("dsgekit: ") in Page(dsgekit.folder / "page.html").texts


def test_the_catalog_can_go_in_a_report(dsgekit):
    dsgekit("catalog", "--report", "catalog.html")
    assert "Ireland" in (dsgekit.folder / "catalog.html").read_text()
