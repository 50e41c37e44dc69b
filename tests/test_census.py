"""skerry-cli compare and fit, as a script would use them."""

import json
import math
import os
import statistics

import pytest

COUNTS = [269, 321.5, 585, 871, 1475, 2821, 3928, 5943, 4950, 2577, 523, 98, 184, 279]
CLEAN = "year,n\n" + "".join(f"{1900 + k},{z}\n" for k, z in enumerate(COUNTS))


def estimates(report):
    return {one["name"]: one["value"] for one in report["estimates"]}


def test_compare_is_the_two_regressions(cli):
    report = json.loads(cli("compare - --points", input=CLEAN).stdout)
    triples = list(zip(COUNTS, COUNTS[1:], COUNTS[2:]))
    sides = {
        "second-order": [math.log(after * before / z**2) for before, z, after in triples],
        "ricker": [math.log(after / z) for _, z, after in triples],
    }
    for name, side in sides.items():
        law = report["laws"][name]
        slope, growth = statistics.linear_regression(COUNTS[1:-1], side)
        squares = [(y - growth - slope * z) ** 2 for z, y in zip(COUNTS[1:], side)]
        assert (law["growth"], law["b"], law["n"]) == pytest.approx((growth, -slope, 12))
        assert law["rmse"] == pytest.approx(math.sqrt(statistics.mean(squares)))
        assert [y for _, y in law["points"]] == pytest.approx(side)
    assert report["better"] == min(sides, key=lambda name: report["laws"][name]["rmse"])


def test_a_russian_spreadsheet_in_a_german_locale(cli, tmp_path, comma_locale):
    rows = [f"{z:,};{1900 + k}".replace(",", "\xa0").replace(".", ",") for k, z in enumerate(COUNTS)]
    text = "\r\n".join(["Учёт", "", "Рысь;Год", *reversed(rows)])
    (tmp_path / "lynx.csv").write_bytes(text.encode("cp1251"))
    report = json.loads(cli("compare lynx.csv --column рысь", env=os.environ | comma_locale).stdout)
    assert report["laws"] == json.loads(cli("compare -", input=CLEAN).stdout)["laws"]
    assert report["data"]["name"] == "Рысь"


@pytest.mark.parametrize("name", ["1e5 x", 'a "b" \\ c', "NA", "=1+1"])
def test_a_name_stays_text(cli, name):
    quoted = '"' + name.replace('"', '""') + '"'
    report = json.loads(cli("compare -", input=CLEAN.replace(",n", "," + quoted)).stdout)
    assert report["data"]["name"] == name


def test_a_question_names_the_row_the_cause_and_the_flag(cli):
    table = CLEAN.replace("871", "c. 871")
    done = cli("compare -", input=table, status=1)
    assert "Row 5" in done.stderr and "“c. 871”" in done.stderr and "--unreadable=gap" in done.stderr
    assert done.stdout == ""
    report = json.loads(cli("compare - --unreadable=gap", input=table).stdout)
    assert report["data"]["gaps"] == 1 and report["laws"]["ricker"]["n"] == 9


def test_zeros_are_reported(cli):
    done = cli("compare -", input=CLEAN.replace("871", "0"))
    assert "is 0 (at 1903)" in done.stderr
    assert json.loads(done.stdout)["data"]["zeros"] == 1


def test_fit_of_the_conservative_map_is_the_second_order_law(cli):
    law = json.loads(cli("compare example:lynx").stdout)["laws"]["second-order"]
    report = json.loads(cli("fit conservative example:lynx --free B --predictions").stdout)
    assert estimates(report) == pytest.approx({"B": law["growth"], "scale": 1 / law["b"]})
    assert (report["rmse"], report["n"]) == pytest.approx((law["rmse"], 112))
    assert report["observed"] == "z" and report["left_out"]["n"] == 22
    assert report["predictions"][0] == [1821, 269, None] and len(report["predictions"]) == 114


def test_fit_reads_what_orbit_writes(cli):
    cli("orbit consumer-map -p a=1.3,D=0.1 -i u=1,v=0.5 --steps 40 -o orbit.csv")
    line = "fit consumer-map orbit.csv --column u --observe u --free a,D --method orbit -i v=0.5"
    report = json.loads(cli(line).stdout)
    assert estimates(report) == pytest.approx({"a": 1.3, "D": 0.1, "u": 1})
    assert report["errors"] == "plain" and report["initial"]["v"] == 0.5


@pytest.mark.parametrize(
    "line, status, cause",
    [
        ("compare", 2, "Name a table"),
        ("compare nothing.csv", 1, "Cannot read"),
        ("compare example:wolf", 1, "example:lynx"),
        ("fit ricker", 2, "Name a table"),
        ("fit ricker example:lynx", 2, "--free"),
        ("fit ricker example:lynx --free A", 1, "Did you mean"),
        ("fit ricker example:lynx --free a --observe y", 1, "no state or output"),
        ("fit ricker example:lynx --free a,x --method one-step", 1, "whole orbit"),
        ("fit ricker example:lynx --free a --lead 200", 1, "the series has 0"),
        ("fit ricker example:lynx --free a --leave-out 1", 1, "below 1"),
        ("fit ricker example:lynx --free b -p a=0", 1, "No fit was found"),
        ("fit winter example:lynx --free death", 1, "is a choice"),
        ("fit hutchinson example:lynx --free r --method one-step", 1, "delays"),
    ],
)
def test_bad_input(cli, line, status, cause):
    assert cause in cli(line, status=status).stderr
