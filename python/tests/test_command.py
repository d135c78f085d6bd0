"""The command of the wheel is the command."""

import signal
import subprocess
import sys

from support import BIN, PLAYERS, command, run

import skywander


def test_exit_statuses_and_flags():
    assert command("--version").stdout == run(sys.executable, "-m", "skywander", "--version").stdout
    assert skywander.__version__ in command("--version").stdout
    assert "--min" in command("skyline", PLAYERS, status=2).stderr
    assert "--min" in run(sys.executable, "-m", "skywander", "skyline", PLAYERS, status=2).stderr
    assert "Usage: skywander" in command("skyline", "--nonsense", status=2).stderr


def test_a_closed_pipe_is_no_error():
    done = run("bash", "-o", "pipefail", "-c", "skywander generate points -n 500000 | head -n 1")
    assert (done.stdout, done.stderr) == ("x1,x2\n", "")


def test_ctrl_c_stops_the_server():
    def as_at_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    words = [BIN / "skywander", "serve", "--port", "0"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, preexec_fn=as_at_a_terminal) as server:
        assert server.stdout.readline().startswith(b"http://127.0.0.1:")
        server.send_signal(signal.SIGINT)
        assert server.wait(60) == -signal.SIGINT
