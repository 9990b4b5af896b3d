import csv
import json
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "sample_data"

pytestmark = pytest.mark.usefixtures("clinic")


def test_the_samples_import_cleanly_and_only_once(cli):
    assert (
        "Would add 60 donors." in cli("donors", "import", SAMPLES / "donors.csv", "--dry-run").out
    )
    assert cli.json("donors", "list") == []
    for added in ((60, 30), (0, 0)):
        donors = cli.json("donors", "import", SAMPLES / "donors.csv")
        bookings = cli.json("import", "bookings", SAMPLES / "bookings.csv")
        assert (donors["added"], bookings["added"]) == added
    assert cli.json("attention") == []


def test_each_doubt_names_the_flag_that_settles_it(cli, tmp_path):
    file = tmp_path / "liste.csv"
    file.write_bytes("Kişi;Cinsiyet;Son bağış\nAyşe Işık;K;03/01/2027\nAli;?;\n".encode("cp1254"))
    command = ["donors", "import", file]
    for flag, *value in (
        ("--column", "Kişi=name"),
        ("--date-order", "day-first"),
        ("--skip-bad-rows",),
    ):
        ran = cli(*command)
        assert (ran.status, flag in ran.err, cli.json("donors", "list")) == (1, True, [])
        command += [flag, *value]
    ran = cli(*command)
    assert "read as windows-1254" in ran.out
    assert "Line 3, Cinsiyet: The sex must be" in ran.err
    (donor,) = cli.json("donors", "list")
    assert (donor["name"], donor["last_donation"]) == ("Ayşe Işık", "2027-01-03")


def test_json_lists_the_problems_of_a_refused_import(cli, tmp_path):
    (tmp_path / "a.csv").write_text("date,A+\n2027-01-04,many")
    ran = cli("import", "counts", tmp_path / "a.csv", "--json")
    answer = json.loads(ran.out)
    assert (ran.status, answer["saved"], answer["problems"][0]["line"]) == (1, False, 2)


def test_the_exported_plan_is_the_grid(cli, tmp_path):
    file = tmp_path / "plan.csv"
    cli.json("export", "plan", file, "--to", "2027-03-02", "--separator", ";")
    rows = csv.DictReader(file.read_text("utf-8-sig").splitlines(), delimiter=";")
    grid = [cell for cell in cli.json("plan") if cell["date"] <= "2027-03-02"]
    assert [{key: row[key] for key in grid[0]} for row in rows] == [
        {key: str(value) for key, value in cell.items()} for cell in grid
    ]


def test_printouts_go_where_they_are_told(cli, add_donor, tmp_path):
    booking = cli.json("book", add_donor().code)
    cli.json("day-sheet", tmp_path / "day.html", "--date", booking["date"])
    assert "Sam Sample" in (tmp_path / "day.html").read_text("utf-8")
    assert "Sam Sample" in Path(cli.json("calendar", booking["id"])["file"]).read_text("utf-8")


def test_bad_paths_are_refused(cli, tmp_path):
    (tmp_path / "folder.csv").mkdir()
    assert "no file" in cli.refusal("donors", "import", tmp_path / "gone.csv")
    assert "Cannot write" in cli.refusal("donors", "export", tmp_path / "folder.csv")
    assert "End it in .html" in cli.refusal("day-sheet", tmp_path / "day.pdf")


def test_simulate_has_the_flag_that_its_refusal_names(cli, tmp_path):
    (tmp_path / "calls.csv").write_text("date,A+\n1/2/2027,1")
    command = ("simulate", "--calls", tmp_path / "calls.csv", "--start", "2027-02-01")
    assert "--date-order" in cli.refusal(*command)
    (booking,) = cli.json(*command, "--date-order", "day-first")["bookings"]
    assert booking["called"] == "2027-02-01"
