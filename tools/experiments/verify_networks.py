"""Reverses each reference network under each model, and verifies every step.

This tests the fast engines at sizes that the naive ones cannot reach. It prints the table of docs/verify.md, and
fails if a step is not a most likely one. A run that passes the limit is listed, and is no failure.
"""

import argparse
import os
import resource
import signal
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def cpu_seconds(command: list[object], limit: int) -> float | None:
    """Runs a command on one thread. None if it was stopped at the limit."""

    def confine() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (limit, limit + 5))

    words = [*map(str, command), "--quiet", "--threads", "1"]
    before = os.times()
    status = subprocess.run(words, stdout=subprocess.DEVNULL, preexec_fn=confine, check=False).returncode
    after = os.times()
    if status == -signal.SIGXCPU:
        return None
    if status != 0:
        raise SystemExit(f"failed: {' '.join(words)}")
    return after.children_user + after.children_system - before.children_user - before.children_system


def check(ungrow: Path, network: Path, model: str, limit: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        history = Path(folder) / "history.tsv"
        reversing = cpu_seconds([ungrow, "reverse", network, "--model", model, "-o", history], limit)
        if reversing is None:
            return f"`reverse` stopped at {limit}"
        verifying = cpu_seconds([ungrow, "verify", network, history], limit)
    return f"{reversing:.2f} / " + (f"stopped at {limit}" if verifying is None else f"{verifying:.2f}")


def main() -> None:
    data = Path(os.environ.get("UNGROW_DATA", ROOT / "../shared/data"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="networks to check (default: all, smallest first)")
    parser.add_argument("--ungrow", type=Path, default=ROOT / "target/release/ungrow", help="the binary")
    parser.add_argument("--models", default="dmc,pa,ff", help="with commas between (default: all)")
    parser.add_argument("--limit", type=int, default=600, help="CPU seconds for each command (default: 600)")
    arguments = parser.parse_args()

    # The other files, such as NAME.truth.tsv.gz, are tables about the nodes.
    networks = [path for path in (data / "networks").glob("*.tsv.gz") if path.name.count(".") == 2]
    networks.sort(key=lambda path: path.stat().st_size)
    networks = [data / "networks" / f"{name}.tsv.gz" for name in arguments.names] or networks
    if not networks:
        raise SystemExit(f"{data} has no networks; set UNGROW_DATA")
    models = arguments.models.split(",")
    print(f"| Network | {' | '.join(model.upper() for model in models)} |\n|{' --- |' * (len(models) + 1)}")
    for network in networks:
        cells = [check(arguments.ungrow, network, model, arguments.limit) for model in models]
        print(f"| {network.name.removesuffix('.tsv.gz')} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
