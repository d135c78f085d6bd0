"""The browser pages on tables of this interpreter."""

import os
import re
import sys
import weakref
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self, Unpack

from . import _keywords, _native, _tables
from ._columns import Unsupported
from ._display import escaped
from ._errors import FileError, SettingError, warn
from ._frame import free_names
from ._keywords import CommonKeywords

if TYPE_CHECKING:
    import subprocess

_PAGES = ("lens", "ranges", "query")

# The server is a child of this small program, which outlives the interpreter however that ends: its
# standard input closes then. It stops the server, and removes the copies of the frames.
_KEEPER = """
import os, shutil, subprocess, sys
server = subprocess.Popen(sys.argv[2:], stdin=subprocess.DEVNULL)
os.close(1)
sys.stdin.read()
server.kill()
server.wait()
shutil.rmtree(sys.argv[1], ignore_errors=True)
"""


def explore(
    table: Any = None,
    *,
    tables: Mapping[str, Any] | None = None,
    page: str = "lens",
    port: int = 0,
    browser: bool = True,
    **keywords: Unpack[CommonKeywords],
) -> "Explorer":
    """Serves the pages on 127.0.0.1, until the `Explorer` is closed or the interpreter ends.

    It returns at once. The server is another process, which has a copy of each frame as it is now.

    Args:
        table: Any table that `skyline` takes. The pages call it `frame`, or by its file's name.
        tables: More of them, by their names, such as for joins.
        page: Where to start: `"lens"`, `"ranges"` or `"query"`.
        port: With 0, it takes a free one.
        browser: Whether to open the page in a browser.
        **keywords: `threads`, and those on reading that `inspect` lists.
    """
    _keywords.refuse_unknown(keywords, {"tables", "page", "port", "browser", *CommonKeywords.__optional_keys__})
    if page not in _PAGES:
        _keywords.out_of_range("page", page, '"lens", "ranges" or "query"')
    if not isinstance(tables, Mapping | None):
        _keywords.wrong_type("tables", type(tables), 'a dict such as {"flights": frame}')
    for name in tables or {}:
        if not re.fullmatch(r"[a-z][a-z0-9]*(_[a-z0-9]+)*", _keywords.text("tables", name), re.IGNORECASE):
            raise SettingError(f"`tables`: {name!r} must be a name such as `flights` or `sales_2024`")
    flags = [f"--{keyword.replace('_', '-')}={value}" for keyword, value in _keywords.reading(keywords)]
    flags += [f"--port={_keywords.whole('port', port, most=65535)}"]
    if (threads := _keywords.threads(keywords.get("threads"))) is not None:
        flags += [f"--threads={threads}"]
    named: list[tuple[str, str | None, Any]] = [] if table is None else [("table", None, table)]
    named += [(f"tables[{name!r}]", name, it) for name, it in (tables or {}).items()]
    should_open = _keywords.truth("browser", browser)
    explorer = Explorer(named, flags, page, keywords)
    if should_open:
        import webbrowser

        webbrowser.open(explorer.url)
    return explorer


class Explorer:
    """A running server. In a notebook it shows a link, and a `with` block closes it.

    Attributes:
        url: That of the page, on the first table.
    """

    def __init__(
        self, tables: list[tuple[str, str | None, Any]], flags: list[str], page: str, keywords: Mapping[str, Any]
    ) -> None:
        import shutil
        import subprocess
        import tempfile

        from _skywander_command import command_line

        folder = tempfile.mkdtemp(prefix="skywander-")
        try:
            files = [_file_of(*table, os.path.join(folder, str(it)), keywords) for it, table in enumerate(tables)]
            with open(log := os.path.join(folder, "log"), "wb") as errors:
                # In a session of its own, so that Ctrl-C in a notebook or at a prompt spares it.
                keeper = subprocess.Popen(
                    [sys.executable, "-I", "-S", "-c", _KEEPER, folder, *command_line(), "serve", *flags, "--", *files],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=errors,
                    start_new_session=True,
                )
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        # Held until the end, so that a notebook need not keep the explorer in a variable.
        self._close = weakref.finalize(keeper, _stop, keeper)
        try:
            self.url = _first_page(_address(keeper, log), page, bool(files))
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Stops the server, and removes its copies of the frames."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"skywander is at {self.url}" if self._close.alive else "skywander has been closed"

    def _repr_html_(self) -> str:
        link = f'<a href="{escaped(self.url)}" target="_blank" rel="noopener">{escaped(self.url)}</a>'
        return f"<p>skywander is at {link}</p>" if self._close.alive else f"<p>{self!r}</p>"


def _file_of(keyword: str, name: str | None, table: Any, folder: str, keywords: Mapping[str, Any]) -> str:
    """A path for the server, which names a table by its file."""
    # What is wrong with a file or a keyword is said here, in Python's terms.
    opened = _tables.Table.of(keyword, table, keywords)
    os.mkdir(folder)
    if opened.held is None:
        path = os.path.abspath(_keywords.path(keyword, table))
        if name is None or not os.path.exists(path):
            return path
        os.symlink(path, link := os.path.join(folder, name))
        return link
    columns, names = [], []
    for position, column_name in enumerate(opened.source.names()):
        try:
            column = opened.held.column(position)
        except Unsupported:
            column = None
        if column is None or not column.is_readable(0):
            warn([f"`{keyword}`: column `{column_name}` is left out, since its type cannot be read"])
        else:
            columns.append(column)
            names.append(column_name)
    path = os.path.join(folder, name or "frame")
    _native.Frame.side_by_side(columns, free_names(names, [])).write(path)
    return path


def _address(keeper: "subprocess.Popen[bytes]", log: str) -> str:
    assert keeper.stdout is not None
    address = keeper.stdout.readline().decode().strip()
    with open(log, encoding="utf-8", errors="replace") as file:
        lines = file.read().splitlines()
    if not address:
        cause = " ".join(lines).removeprefix("error: ")
        raise FileError("the server did not start: " + re.sub(r"--([a-z-]+)", _as_keyword, cause))
    warn(line.removeprefix("warning: ") for line in lines if line.startswith("warning: "))
    return address


def _as_keyword(flag: re.Match[str]) -> str:
    return f"`{flag[1].replace('-', '_')}`"


def _first_page(address: str, page: str, has_tables: bool) -> str:
    """On the first of the user's tables, whose name the server has chosen."""
    import http.client
    import json
    from urllib.parse import quote

    if not has_tables:
        return f"{address}/{page}"
    connection = http.client.HTTPConnection(address.removeprefix("http://"))
    try:
        connection.request("GET", "/api/tables")
        listed = json.load(connection.getresponse())
    finally:
        connection.close()
    first = next(table for table in listed["tables"] if table["origin"] != "shipped")
    return f"{address}/{page}?table={quote(first['name'])}"


def _stop(keeper: "subprocess.Popen[bytes]") -> None:
    # That closes its standard input, and waits.
    keeper.communicate()
