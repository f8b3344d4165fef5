"""The `ungrow` command that pip installs, and how it behaves on a terminal, in a pipe and under signals."""

import contextlib
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import ungrow

COMMAND = [sys.executable, "-m", "ungrow", "--quiet"]
on_unix = pytest.mark.skipif(os.name != "posix", reason="needs signals and a pseudo-terminal")


def run(arguments, **options):
    return subprocess.run([*COMMAND, *arguments.split()], capture_output=True, **options)


def test_it_is_the_command_line(cli):
    graph = run("grow --nodes 50").stdout
    Path("graph.tsv").write_bytes(graph)
    assert run("reverse -", input=graph).stdout == cli("reverse graph.tsv")
    assert run("--help").stdout.replace(b".exe", b"") == cli("--help").replace(b".exe", b"")
    assert [run(arguments).returncode for arguments in ["info graph.tsv", "info absent.tsv", "info"]] == [0, 1, 2]


def test_numpy_loads_only_with_the_first_name():
    script = "import sys, ungrow.__main__; print('numpy' in sys.modules); from ungrow import *; print(reverse.__name__)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == ["False", "reverse"]
    assert set(ungrow.__all__) <= set(dir(ungrow)) and not hasattr(ungrow, "unverse")


@on_unix
def test_a_closed_pipe_is_no_fault():
    arguments = [*COMMAND, "grow", "--model", "pa", "--nodes", "10000"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


def version_of(name):
    found = os.stat(name)
    return found.st_ino, found.st_mtime_ns


@on_unix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_once_the_checkpoint_is_saved(cli, number):
    cli("grow --model pa --k 2 --nodes 1200 -o graph.tsv")
    arguments = "reverse graph.tsv --engine naive --threads 1 --checkpoint saved.tsv -o history.tsv"
    # A job in the background inherits an ignored SIGINT, which the command would respect.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen([*COMMAND, *arguments.split()], stderr=subprocess.PIPE) as process:
        signal.signal(signal.SIGINT, previous)
        while not Path("saved.tsv").exists() and process.poll() is None:
            time.sleep(0.01)
        saved = version_of("saved.tsv")
        process.send_signal(number)
        assert (process.stderr.read(), process.wait()) == (b"", -number)
    assert sorted(os.listdir()) == ["graph.tsv", "saved.tsv"] and version_of("saved.tsv") != saved


def on_a_terminal(arguments):
    screen, device = os.openpty()
    shown = b""
    with subprocess.Popen([*COMMAND, *arguments.split()], stdout=device):
        os.close(device)
        with contextlib.suppress(OSError):  # How Linux says that the other end has closed.
            while chunk := os.read(screen, 1 << 16):
                shown += chunk
    os.close(screen)
    return shown.decode().splitlines()


@on_unix
def test_a_terminal_is_shown_the_ends_of_a_long_table(cli):
    def tree(edges):
        return f"grow --model pa --k 1 --nodes {edges + 1}"

    for edges in [101, 3000]:
        whole = cli(tree(edges)).decode().splitlines()
        gap = f"... {len(whole) - 20} lines not shown: save them all with -o FILE, or print them with -o - ..."
        assert on_a_terminal(tree(edges)) == [*whole[:12], gap, *whole[-8:]]
    for arguments in [tree(100), f"{tree(200)} -o -", f"{tree(200)} --output-format json"]:
        assert on_a_terminal(arguments) == cli(arguments).decode().splitlines()
