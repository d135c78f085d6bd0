"""Makes the tables that may not be shipped, from the sources that manifest.toml names.

A table is kept only if it has the manifest's checksum. One that is there already is checked, and never replaced.
"""

import argparse
import csv
import gzip
import hashlib
import io
import re
import sys
import tomllib
import zipfile
import zlib
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from http.client import HTTPException
from pathlib import Path, PurePosixPath
from urllib.parse import quote
from urllib.request import urlopen

GITHUB = "https://raw.githubusercontent.com"
NBA_COLUMNS = ["Player", "Pos", "Tm", "G", "PTS", "FG", "FG%", "3P", "3P%", "ORB", "DRB", "TRB", "AST", "STL", "BLK"]
CITY_INDICES = {
    "PurchasingPower": "Purchasing Power Index",
    "Safety": "Safety Index",
    "HealthCare": "Healthcare Index",
    "LivingCost": "Cost of Living Index",
    "HousePriceToIncome": "Property Price to Income Ratio",
    "Traffic": "Traffic Commute Time Index",
    "Pollution": "Pollution Index",
    "Climate": "Climate Index",
}


@dataclass(frozen=True)
class Source:
    """A file in a repository, at one commit."""

    commit_url: str
    path: PurePosixPath

    @staticmethod
    def parse(text: str, mirror: str) -> "Source":
        parts = re.fullmatch(r"GitHub (\S+) at (\w+), (.+)", text)
        if not parts:
            raise ValueError(f"its source is not on GitHub: {text}")
        return Source(f"{mirror}/{parts[1]}/{parts[2]}", PurePosixPath(parts[3]))

    def beside(self, name: str) -> "Source":
        return Source(self.commit_url, self.path.with_name(name))

    def read(self) -> bytes:
        url = f"{self.commit_url}/{quote(str(self.path))}"
        try:
            with urlopen(url, timeout=60) as response:
                return bytes(response.read())
        except (OSError, HTTPException) as cause:
            raise OSError(f"cannot fetch {url}: {cause}") from cause

    def rows(self) -> Iterable[dict[str, str]]:
        return csv.DictReader(io.StringIO(self.read().decode("utf-8-sig"), newline=""), restval="")


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *rows])
    return text.getvalue().encode()


def fares(source: Source) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(source.read()))
    return archive.read(source.path.stem)


def nba(columns: Sequence[str], source: Source) -> bytes:
    def cell(row: dict[str, str], column: str) -> object:
        return float(row[column] or 0) if column.endswith("%") else row[column].replace("*", "")

    # A player who changed teams has his totals first, and then a row for each team.
    first_rows: dict[str, dict[str, str]] = {}
    for row in source.rows():
        if row["Year"] == "2011":
            first_rows.setdefault(row["Player"], row)
    return as_csv(columns, ([cell(row, column) for column in columns] for row in first_rows.values()))


def cities(source: Source) -> bytes:
    continents = {row["Country"]: row["Continent"] for row in source.beside("city_country_continent_list.csv").rows()}
    rows = (
        [row["City"], row["Country"], continents[row["Country"]], *(float(row[it]) for it in CITY_INDICES.values())]
        for row in source.rows()
    )
    return as_csv(["City", "Country", "Continent", *CITY_INDICES], rows)


DERIVATIONS: dict[str, Callable[[Source], bytes]] = {
    "fares-india.csv.gz": fares,
    "nba-2010-11.csv": partial(nba, NBA_COLUMNS),
    "nba-2010-11-minutes.csv": partial(nba, [*NBA_COLUMNS, "MP"]),
    "cities-2018.csv": cities,
}


def has_checksum(content: bytes, entry: dict[str, str]) -> bool:
    return hashlib.sha256(content).hexdigest() == entry["sha256"]


def check(file: Path, entry: dict[str, str]) -> None:
    content = file.read_bytes()
    with suppress(gzip.BadGzipFile, EOFError, zlib.error):
        if has_checksum(gzip.decompress(content) if file.suffix == ".gz" else content, entry):
            return
    raise ValueError("another file has its name, which the experiments would read. Move it away, and run this again")


def make(file: Path, entry: dict[str, str], mirror: str) -> None:
    if file.name not in DERIVATIONS:
        raise ValueError("this script has no derivation for it")
    content = DERIVATIONS[file.name](Source.parse(entry["source"], mirror))
    if not has_checksum(content, entry):
        raise ValueError("what its source gives does not have the manifest's checksum")
    unfinished = file.with_name(f"{file.name}.part")
    unfinished.write_bytes(gzip.compress(content, mtime=0) if file.suffix == ".gz" else content)
    unfinished.replace(file)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="where the tables go")
    parser.add_argument("--manifest", type=Path, default=Path(__file__).with_name("manifest.toml"))
    parser.add_argument("--mirror", default=GITHUB, help="a URL that has each source as OWNER/REPOSITORY/COMMIT/PATH")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    failures = 0
    for name, entry in tomllib.loads(arguments.manifest.read_text(encoding="utf-8"))["file"].items():
        file = arguments.folder / name
        if entry["licence"] != "not shipped":
            continue
        try:
            if file.exists():
                check(file, entry)
                continue
            make(file, entry, arguments.mirror.rstrip("/"))
            print(f"{file}: {entry['credit']}. Do not redistribute it.")
        except (OSError, EOFError, ValueError, KeyError, csv.Error, zipfile.BadZipFile, zlib.error) as cause:
            reason = f"its source lacks {cause}" if isinstance(cause, KeyError) else cause
            print(f"{file} was not made: {reason}", file=sys.stderr)
            failures += 1
    if failures:
        sys.exit("The experiments run without a table that is absent, and report the claims that need it as not run.")


if __name__ == "__main__":
    main()
