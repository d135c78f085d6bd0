"""What experiments have left in a folder."""

import os
from collections.abc import Sequence
from typing import Any

from . import _keywords, _native
from ._display import Drawn, Table
from ._errors import FileError, warn
from ._frame import Tabular
from ._keywords import Path


def results(folder: Path = ".", *, definitions: Path | None = None) -> dict[str, "Results"]:
    """The results of each experiment that `skywander figures` has run, by its ID.

    Args:
        folder: The one that the command wrote to, which holds `results/` and `figures/`.
        definitions: A folder of experiments by which to judge them, in place of those that they were made with.
    """
    # A figure is read later, perhaps from another working folder.
    folder = os.path.abspath(_keywords.path("folder", folder))
    found = _native.open_results(folder, _keywords.optional(_keywords.path, "definitions", definitions))
    warn(warning for experiment in found for warning in experiment["warnings"])
    return {experiment["id"]: Results(folder, experiment) for experiment in found}


class Results(Drawn, Tabular):
    """One experiment's results. As a frame, it has the rows of `results/ID.csv`. A notebook shows its figure.

    Attributes:
        id: Such as `"ranges-fig7"`.
        title: That of its figure.
        claims: Each with its verdict, as `skywander check` prints it in JSON.
    """

    def __init__(self, folder: str, facts: dict[str, Any]) -> None:
        import json

        self._folder = folder
        self._rows: _native.Frame = facts["rows"]
        self.id: str = facts["id"]
        self.title: str = facts["title"]
        self.claims: list[dict[str, Any]] = json.loads(facts["claims"])

    def to_svg(self) -> str:
        """The figure that is in the folder."""
        path = os.path.join(self._folder, "figures", f"{self.id}.svg")
        try:
            with open(path, encoding="utf-8") as file:
                return file.read()
        except OSError as cause:
            raise FileError(f"cannot read {path}: {cause.strerror}. `skywander plot` draws it again") from None

    def _native_frame(self) -> _native.Frame:
        return self._rows

    def _parts(self) -> Sequence[str | Table]:
        lines = [[claim["claim"], claim["measured"], claim["standing"]] for claim in self.claims]
        return [self.title, Table(["claim", "measured", "result"], lines)] if lines else [self.title]
