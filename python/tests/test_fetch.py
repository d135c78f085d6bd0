"""data/fetch.py, on made-up sources in a local mirror."""

import gzip
import hashlib
import sys
import tomllib
import zipfile

import pytest
from support import ROOT, run

SEASONS = """\
,Year,Player,Pos,Tm,G,MP,FG,FG%,3P,3P%,ORB,DRB,TRB,AST,STL,BLK,PTS
0,2010,A,C,AAA,1,1,1,1,1,1,1,1,2,1,1,1,1
1,2011,A*,C,TOT,9,90,4,0.5,0,,1,2,3,4,5,6,8
2,2011,A*,C,AAA,5,50,4,1,0,,1,2,3,4,5,6,8
"""
INDICES = """\
"City","Country","Quality of Life Index","Purchasing Power Index","Safety Index","Healthcare Index",\
"Cost of Living Index","Property Price to Income Ratio","Traffic Commute Time Index","Pollution Index","Climate Index"
B,C,9.00,1.00,2.50,3,4,5,6,7,8.25
"""
NBA_HEADER = "Player,Pos,Tm,G,PTS,FG,FG%,3P,3P%,ORB,DRB,TRB,AST,STL,BLK"
TABLES = {
    "fares-india.csv.gz": '\ufeffprice\r\n"5,953"\r\n',
    "nba-2010-11.csv": f"{NBA_HEADER}\nA,C,TOT,9,8,4,0.5,0,0.0,1,2,3,4,5,6\n",
    "nba-2010-11-minutes.csv": f"{NBA_HEADER},MP\nA,C,TOT,9,8,4,0.5,0,0.0,1,2,3,4,5,6,90\n",
    "cities-2018.csv": "City,Country,Continent,PurchasingPower,Safety,HealthCare,LivingCost,HousePriceToIncome,Traffic,"
    "Pollution,Climate\nB,C,Asia,1.0,2.5,3.0,4.0,5.0,6.0,7.0,8.25\n",
}


@pytest.fixture
def mirror(tmp_path):
    """It has a file for each source of the real manifest, and that manifest with their tables' checksums."""
    manifest = (ROOT / "data/manifest.toml").read_text()
    for name, entry in tomllib.loads(manifest)["file"].items():
        if entry["licence"] != "not shipped":
            continue
        manifest = manifest.replace(entry["sha256"], hashlib.sha256(TABLES[name].encode()).hexdigest())
        _, repository, _, commit, path = entry["source"].split()
        source = tmp_path / repository / commit.rstrip(",") / path
        source.parent.mkdir(parents=True)
        if name.startswith("fares"):
            with zipfile.ZipFile(source, "w") as archive:
                archive.writestr("economy.csv", TABLES[name])
        elif name.startswith("nba"):
            source.write_text(SEASONS)
        else:
            source.write_text(INDICES)
            source.with_name("city_country_continent_list.csv").write_text("City,Country,Continent\nD,C,Asia\n")
    (tmp_path / "manifest.toml").write_text(manifest)
    return tmp_path


def fetch(mirror, status):
    flags = ["--manifest", mirror / "manifest.toml", "--mirror", mirror.as_uri()]
    return run(sys.executable, ROOT / "data/fetch.py", mirror / "made", *flags, status=status)


def made(mirror):
    unpacked = {".gz": gzip.decompress, ".csv": bytes}
    return {file.name: unpacked[file.suffix](file.read_bytes()).decode() for file in (mirror / "made").iterdir()}


def test_every_table_that_is_not_shipped_is_made_once(mirror):
    assert "Numbeo" in fetch(mirror, 0).stdout
    assert made(mirror) == TABLES
    assert fetch(mirror, 0).stdout == ""


def test_another_file_of_a_tables_name_is_named_and_kept(mirror):
    fetch(mirror, 0)
    (mirror / "made/nba-2010-11.csv").write_text("mine\n")
    fares = mirror / "made/fares-india.csv.gz"
    fares.write_bytes(fares.read_bytes()[:-9])
    errors = fetch(mirror, 1).stderr
    assert "nba-2010-11.csv was not made: another file has its name" in errors
    assert "fares-india.csv.gz was not made: another file has its name" in errors
    assert "cities" not in errors
    assert (mirror / "made/nba-2010-11.csv").read_text() == "mine\n"


def test_a_changed_or_missing_source_is_named_and_spoils_no_other(mirror):
    next(mirror.rglob("quality_of_life*")).write_text(INDICES.replace("8.25", "8.26"))
    next(mirror.rglob("economy.csv.zip")).unlink()
    for seasons in mirror.rglob("Seasons_Stats.csv"):
        seasons.write_text(SEASONS + "3,2010,cut short\n")
    errors = fetch(mirror, 1).stderr
    assert "cities-2018.csv was not made: what its source gives does not have the manifest's checksum" in errors
    assert "fares-india.csv.gz was not made: cannot fetch" in errors
    assert sorted(made(mirror)) == ["nba-2010-11-minutes.csv", "nba-2010-11.csv"]
