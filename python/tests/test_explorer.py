import json
import signal
import sys
import time
import urllib.error
import urllib.parse
import urllib.request

import pandas as pd
import pytest
from support import PLAYERS, run

import skywander

OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def get(explorer_url, path):
    return OPENER.open(urllib.parse.urljoin(explorer_url, path)).read()


def is_gone(url):
    for _ in range(200):
        try:
            get(url, "/")
        except (urllib.error.URLError, ConnectionError):
            return True
        time.sleep(0.05)
    return False


def test_the_pages_open_on_a_frame():
    frame = pd.DataFrame({"price": [1.5, 2.0], "kind": pd.Categorical(["a", "b"]), "odd": [1j, 2j]})
    frame.index = pd.Index(["Inn", "Lodge"], name="hotel")
    with pytest.warns(skywander.DataWarning, match="`odd` is left out"):
        explorer = skywander.explore(frame, tables={"stars": PLAYERS}, browser=False)
    with explorer:
        assert explorer.url.endswith("/lens?table=frame") and b"<script" in get(explorer.url, "")
        described = json.loads(get(explorer.url, "/api/tables/frame"))
        assert (described["rows"], [it["name"] for it in described["columns"]]) == (2, ["price", "kind", "hotel"])
        assert json.loads(get(explorer.url, "/api/tables/stars"))["rows"] == len(pd.read_csv(PLAYERS))
        with pytest.raises(skywander.FileError, match="`port`"):
            skywander.explore(port=urllib.parse.urlparse(explorer.url).port, browser=False)
    assert is_gone(explorer.url)


@pytest.mark.parametrize(("ending", "status"), [("pass", 0), ("os.kill(os.getpid(), 9)", -signal.SIGKILL)])
def test_the_server_and_its_copy_end_with_the_interpreter(ending, status, tmp_path):
    code = f"""
import os, tempfile, skywander
tempfile.tempdir = {str(tmp_path)!r}
print(skywander.explore({{"a": [1]}}, browser=False).url, flush=True)
assert os.listdir(tempfile.tempdir)
{ending}
"""
    assert is_gone(run(sys.executable, "-c", code, status=status).stdout.strip())
    for _ in range(200):
        if not list(tmp_path.iterdir()):
            return
        time.sleep(0.05)
    pytest.fail("the copy is still there")
