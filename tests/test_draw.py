import re
from xml.etree import ElementTree

import pytest
from conftest import ROOT, path_flags


@pytest.mark.parametrize("radix, apply, gray, level", [
    (2, "TsF", "reflected", 0), (2, "sF", "reflected", 3), (5, "Fs", "modular", 2)])
def test_each_number_stands_at_its_point(graypath, radix, apply, gray, level):
    flags = path_flags(radix, apply, gray)
    points = graypath.rows("xy", *flags, "--count", radix**(2 * level))
    rows = re.findall(r"^ *(\d+) │(.*)", graypath("draw", *flags, "--level", level), re.M)
    drawn = {int(n): (x, int(y)) for y, row in rows for x, n in enumerate(re.findall(r"\d+", row))}
    assert drawn == dict(enumerate(points))

    graypath("draw", *flags, "--level", level, "--output=path.svg")
    svg = ElementTree.parse("path.svg")
    assert len(svg.findall(".//{*}path")) == len(points) - 1
    centres = [(float(dot.get("cx")), float(dot.get("cy"))) for dot in svg.findall(".//{*}circle")]
    assert [((x - centres[0][0]) / 40, (centres[0][1] - y) / 40) for x, y in centres] == points


def test_the_size_limit_is_stated(graypath):
    assert "64 by 64" in graypath.refuses("draw", "--level=7")
    assert "256 by 256" in graypath.refuses("draw", "--level=2^63", "--format=svg")
    assert graypath("draw", "--level=8", "--format=svg").count("<path") == 65535


def test_the_manual_shows_real_output(graypath):
    manual = (ROOT / "docs" / "path.md").read_text(encoding="utf-8")
    shown = re.findall(r"```\n\$ graypath (.*?)\n(.*?)```", manual, re.S)
    assert len(shown) > 5
    for command, output in shown:
        assert graypath(*command.split()) == output
