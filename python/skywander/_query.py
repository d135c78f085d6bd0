"""SQL aggregates over joins, estimated by random walks."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, Unpack

from . import _keywords as check
from . import _native
from ._errors import SettingError, warn
from ._estimates import Estimates, GroupEstimates
from ._keywords import CommonKeywords, Path
from ._tables import Table, is_path

Weight = float | Literal["high", "normal", "off"]
_NAMED_WEIGHTS = {"high": 10.0, "normal": 1.0, "off": 0.0}


class QueryKeywords(CommonKeywords, total=False):
    """All that `query` takes after its tables, and says more of."""

    error: float
    confidence: float
    max_walks: int | None
    max_seconds: float | None
    algorithm: str
    weight: Mapping[Any, Weight] | None
    seed: int
    store: Path | None


class QueryQuestion:
    """The keywords, checked, as the native module reads them."""

    def __init__(self, keywords: Mapping[str, Any]) -> None:
        check.refuse_unknown(keywords, {"sql", "tables", *QueryKeywords.__optional_keys__})
        given = keywords.get
        self.error = check.share("error", given("error", 0.05))
        self.confidence = check.share("confidence", given("confidence", 0.95))
        self.max_walks = check.optional(check.count, "max_walks", given("max_walks"))
        self.max_seconds = check.optional(check.positive, "max_seconds", given("max_seconds"))
        self.algorithm = check.text("algorithm", given("algorithm", "auto"))
        weights = {} if given("weight") is None else given("weight")
        if not isinstance(weights, Mapping):
            check.wrong_type("weight", weights, 'a dict such as {"Turbo-prop": 10}')
        self.weight = [(_label(group), _weight(weight)) for group, weight in weights.items()]
        self.seed = check.seed(given("seed", 1))
        self.store = check.optional(check.path, "store", given("store"))
        self.reading = check.reading(keywords)
        self.threads = check.threads(given("threads"))


def query(sql: str, tables: Mapping[str, Any], **keywords: Unpack[QueryKeywords]) -> Estimates:
    """Estimates a query's aggregates, until every interval is narrow enough or another limit is met.

    Args:
        sql: A SELECT that joins, groups and aggregates, with WHERE, HAVING, ORDER BY and LIMIT as needed.
        tables: By their names in the SQL. Each is any table that `skyline` takes.
        error: Stop when each interval reaches at most this share of its estimate to each side. The default
            is 0.05. With 0 it runs until another limit.
        confidence: How often an interval should hold the truth. The default is 0.95.
        max_walks: Stop after so many walks.
        max_seconds: Stop after so much work, not counting that of reading and of building indexes.
        algorithm: `"auto"`, `"exact"`, or one of the papers' such as `"swj"`, which suits steering.
        weight: Groups' shares of the walks, by their keys: a number, `"high"`, `"normal"` or `"off"`.
        seed: One seed gives the same walks at any number of threads. The default is 1.
        store: Keep the columns and indexes of files in this folder, and use those that are there.
        **keywords: Also `threads`, and those on reading that `inspect` lists.

    >>> sales = {"shop": ["a", "a", "b"], "paid": [1, 2, 5]}
    >>> found = query("SELECT shop, SUM(paid) AS total FROM sales GROUP BY shop", {"sales": sales})
    >>> found.stopped, found.to_dict()["total"].tolist()
    ('exact', [3.0, 5.0])
    """
    estimates = Run(sql, tables, keywords, interval=0).finish()
    estimates._native_frame()
    return estimates


def watch(sql: str, tables: Mapping[str, Any], *, interval: float = 0.1, **keywords: Unpack[QueryKeywords]) -> "Run":
    """Starts a query, and gives its `Estimates` after each `interval` of work, in seconds.

    `sql`, `tables` and `keywords` are as for `query`. It works only while it is asked for the next.

    >>> sales = {"shop": ["a", "b"] * 5000, "paid": list(range(10000))}
    >>> run = watch("SELECT shop, AVG(paid) FROM sales GROUP BY shop", {"sales": sales}, algorithm="swj")
    >>> for estimates in run:
    ...     run.set_weight("a", "high")
    >>> estimates.stopped
    'error'
    """
    return Run(sql, tables, keywords, check.amount("interval", interval))


class Run:
    """A query in progress, and an iterator of its `Estimates`. The last is the first that has `stopped`.

    New weights or a smaller error can end the reason to stop. Iterating then goes on, also in a new loop.
    After Ctrl-C, it holds what it had found, and can go on too.
    """

    def __init__(self, sql: str, tables: Mapping[str, Any], keywords: Mapping[str, Any], interval: float) -> None:
        question = QueryQuestion(keywords)
        if not isinstance(tables, Mapping):
            check.wrong_type("tables", type(tables), 'a dict such as {"flights": frame}')
        if not tables:
            raise SettingError('`tables` is empty. Give each table of the query, as in {"flights": frame}')
        inputs = [(check.text("tables", name), _input(name, table, keywords)) for name, table in tables.items()]
        self._native = _native.Run(check.text("sql", sql), inputs, question)
        self._confidence, self._interval = question.confidence, interval
        self._warned: set[str] = set()
        self._has_given_last = False

    def __iter__(self) -> Iterator[Estimates]:
        return self

    def __next__(self) -> Estimates:
        if self._has_given_last and self.estimates().stopped is not None:
            raise StopIteration
        estimates = self._given(self._native.advance_for(self._interval))
        self._has_given_last = estimates.stopped is not None
        return estimates

    def advance(self, walks: int) -> Estimates:
        """Makes up to so many more `walks`. Unlike steps of time, these give the same estimates on every run."""
        return self._given(self._native.advance(check.count("walks", walks)))

    def finish(self) -> Estimates:
        """Works until there is a reason to stop."""
        return self._given(self._native.finish())

    def estimates(self) -> Estimates:
        """What is known so far."""
        return self._given(self._native.estimates())

    def set_weight(self, group: object, weight: Weight) -> None:
        """Sets a group's share of the walks. Each starts with 1.

        Args:
            group: Its key, the one value of that, its label, or its `GroupEstimates`.
            weight: A number, `"high"` (10), `"normal"` (1) or `"off"` (0). A group that is off keeps no run going.
        """
        self._native.set_weight(_label(group), _weight(weight))

    def set_error(self, error: float) -> None:
        """Changes the `error` at which it stops. The walks so far still count."""
        self._native.set_error(check.share("error", error))

    def _given(self, native: _native.Estimates) -> Estimates:
        estimates = Estimates(self._native, native, self._confidence)
        # Some, such as one of groups that no walk has met, hold only for the moment.
        if estimates.stopped is not None:
            new = [it for it in estimates._summary["warnings"] if it not in self._warned]
        else:
            new = [it for it in self._native.table_warnings() if it not in self._warned]
        self._warned.update(new)
        warn(new)
        return estimates


def _input(name: str, table: object, keywords: Mapping[str, Any]) -> _native.Source | str:
    keyword = f"tables[{name!r}]"
    if is_path(table):
        return check.path(keyword, table)
    return Table.of(keyword, table, keywords, origin=f"the table `{name}`").source


def _label(group: object) -> str:
    if isinstance(group, GroupEstimates):
        return group.label
    parts = group if isinstance(group, tuple) else (group,)
    return ", ".join(check.label("weight", part) for part in parts)


def _weight(weight: object) -> float:
    if not isinstance(weight, str):
        return check.amount("weight", weight)
    if weight not in _NAMED_WEIGHTS:
        check.out_of_range("weight", weight, 'a number, "high", "normal" or "off"')
    return _NAMED_WEIGHTS[weight]
