"""How the command behaves as a process: pipes, terminals, encodings and what it imports."""

import errno
import io
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import runway_seq
from runway_seq import planning
from runway_seq.cli import progress, terminal
from runway_seq.cli.terminal import harmless, say
from runway_seq.domain.results.plan import Progress

COMMAND = [sys.executable, "-m", "runway_seq"]


def test_control_codes_are_spelt_out():
    assert harmless("a\x1b[2J\x9b\r\n\u202e[red]ü") == r"a\x1b[2J\x9b\r\n\u202e[red]ü"


def test_names_reach_the_terminal_as_text(cli):
    Path("odd.csv").write_text("flight,type,eta\n[bold]A\x1b[31m,A320,07:30\n")
    reply = cli("plan odd.csv --method fcfs")
    assert "[bold]A" in reply.out
    assert "\x1b" not in reply.out + reply.err


def test_a_narrow_encoding_loses_no_line(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    say("Süd")
    assert sys.stdout.buffer.getvalue().strip() == rb"S\xfcd"


def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "separation"], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


def test_help_imports_nothing_heavy():
    command = [sys.executable, "-X", "importtime", "-m", "runway_seq", "plan", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"numpy", "pandas", "numba", "highspy", "plotly", "streamlit"}


def test_version(cli):
    assert cli("--version").out == f"runway-seq {runway_seq.__version__}\n"


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_a_bar_in_colour_unless_asked(monkeypatch, no_color):
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.setenv("NO_COLOR", no_color)
    monkeypatch.setattr(progress, "QUIET_S", -1)
    monkeypatch.setattr(sys, "stderr", Terminal())
    with progress.search_progress() as report:
        assert not report(Progress("searching", 5, 20, 1234, 1200))
    shown = sys.stderr.getvalue()
    assert "best 1,234, bound 1,200" in shown
    assert bool(re.search(r"\x1b\[3\d", shown)) == (not no_color)


@pytest.mark.parametrize(("value", "presses", "code"), [(9, 1, 0), (9, 2, 130), (None, 1, 130)])
def test_one_late_ctrl_c_does_not_lose_the_plan(cli, monkeypatch, value, presses, code):
    real = planning.plan

    def interrupted_after_the_search(*inputs, on_progress, **options):
        plan = real(*inputs, **options)
        assert not on_progress(Progress("searching", 1, 20, value, 0))
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)
        assert on_progress(Progress("searching", 2, 20, value, 0))
        return plan

    monkeypatch.setattr(planning, "plan", interrupted_after_the_search)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert cli("plan data/peak-hour.csv --method fcfs -o plan.csv").code == code
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert Path("plan.csv").exists() == (code == 0)


def test_a_pipe_closed_as_on_windows_is_no_error(monkeypatch, tmp_path):
    class Closed(io.TextIOWrapper):
        def write(self, text):
            raise OSError(errno.EINVAL, "Invalid argument")

    with Closed((tmp_path / "pipe").open("wb")) as stream:
        monkeypatch.setattr(sys, "stdout", stream)
        terminal.say("unread")
        assert os.path.samestat(os.fstat(stream.fileno()), Path(os.devnull).stat())
