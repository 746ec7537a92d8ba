#!/usr/bin/env python3
"""Builds cdnlab and repeats the figures of docs/evidence/speed.md, and the flow model's
errors in docs/evidence/validation.md. Run it on an idle machine."""

import argparse
import csv
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE / "ns3"))
import yardstick  # noqa: E402

ROUNDS = 3


class Cost(NamedTuple):
    cpu: float  # seconds
    memory: float  # MiB at the peak
    hops: int


def scenario(binary: Path, folder: Path, name: str, *settings: str) -> Cost:
    """Runs a scenario on one core, from reading it to writing its report."""
    out = Path(tempfile.mkdtemp(dir=folder))
    command = [str(binary), "run", name, "-o", str(out), *(f"--set={s}" for s in settings)]
    child = subprocess.Popen(command, stdout=subprocess.DEVNULL, env={**os.environ, "GOMAXPROCS": "1"})
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed")
    with (out / "runs.csv").open() as runs:
        hops = sum(int(row["packet_hops"]) for row in csv.DictReader(runs))
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, hops)


def transfers(command: list[str], case: Path) -> Cost:
    _, hops, cpu = yardstick.run(command, case)
    return Cost(cpu, 0, hops)


def median(measure: Callable[[], Cost]) -> Cost:
    return sorted(measure() for _ in range(ROUNDS))[ROUNDS // 2]


def tree(folder: Path) -> Path:
    return yardstick.write(folder, "tree", yardstick.tree(yardstick.Draw(1), 40000))


def ns3(binary: Path, folder: Path) -> None:
    for _ in range(ROUNDS):
        yardstick.speed([str(binary), "transfers"], 1, 40000, folder)


def busy(binary: Path, folder: Path) -> None:
    case = tree(folder)
    plain = median(lambda: transfers([str(binary), "transfers"], case))
    print(f"transfers: {plain.cpu / plain.hops * 1e9:.0f} ns a packet-hop")
    for window in (240, 120, 30):
        settings = ("workload.generate.requests=120000", f"workload.generate.window={2 * window}s")
        cost = median(lambda: scenario(binary, folder, str(HERE / "busy.yaml"), *settings))
        ratio = cost.cpu / cost.hops / (plain.cpu / plain.hops)
        print(f"busy.yaml, {60000 // window} requests a second: {cost.cpu / cost.hops * 1e9:.0f} ns, {ratio:.2f} times as much")


def growth(binary: Path, folder: Path) -> None:
    for model in ("packet", "flow"):
        short, long = (
            scenario(binary, folder, str(HERE / "busy.yaml"), f"network.model={model}",
                     f"workload.generate.requests={100000 * scale}", f"workload.generate.window={200 * scale}s")
            for scale in (1, 10))
        print(f"{model}: ten times the requests take {long.cpu / short.cpu:.1f} times the CPU time ({long.cpu:.1f} s)",
              f"and {long.memory / short.memory:.2f} times the memory ({long.memory:.0f} MiB)")


def flow(binary: Path, folder: Path) -> None:
    def errors(name: str, case: Path) -> dict[str, float]:
        packets, flows = (
            yardstick.figures(name, yardstick.run([str(binary), "transfers", "--model", model], case)[0])
            for model in ("packet", "flow"))
        return {key: 100 * (flows[key] / packets[key] - 1) for key in packets}

    worst = 0.0
    for name, lines in [*yardstick.cases(1), ("tree", yardstick.tree(yardstick.Draw(1), 40000))]:
        off = errors(name, yardstick.write(folder, name, lines))
        if name.startswith("idle"):
            worst = max(worst, *map(abs, off.values()))
        else:
            print(f"{name:16}", *(f"{key} {value:+.0f}%" for key, value in off.items()))
    print(f"idle cases: at most {worst:.5f}% on any transfer")
    draw, now, lines = yardstick.Draw(1), 0, [line for line in tree(folder).read_text().splitlines() if line[0] != "g"]
    for pair in [line.split()[2:4] for line in tree(folder).read_text().splitlines() if line[0] == "g"][:2000]:
        now += draw.gap(yardstick.SECOND)
        lines.append(f"get {now} {pair[0]} {pair[1]} 50000000")
    case = yardstick.write(folder, "large", iter(lines))
    packets, _, slow = yardstick.run([str(binary), "transfers"], case)
    flows, _, fast = yardstick.run([str(binary), "transfers", "--model", "flow"], case)
    print(f"2,000 objects of 50 MB: {slow / fast:.0f} times as fast ({fast:.2f} against {slow:.1f} CPU s),",
          f"mean {100 * (statistics.fmean(flows) / statistics.fmean(packets) - 1):+.0f}%")


def scale(binary: Path, folder: Path) -> None:
    cost = scenario(binary, folder, "internet-scale")
    print(f"internet-scale: {cost.cpu:.0f} CPU s, {cost.memory:.0f} MiB")


# Those that measure memory come first, since a child's peak starts at its parent's.
PARTS: dict[str, Callable[[Path, Path], None]] = {part.__name__: part for part in (growth, scale, ns3, busy, flow)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; by default all")
    parts: list[str] = parser.parse_args().parts or list(PARTS)
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no part {min(unknown)}; choose from {', '.join(PARTS)}")
    with tempfile.TemporaryDirectory() as scratch:
        binary = Path(scratch) / "cdnlab"
        subprocess.run(["go", "build", "-o", binary, "./cmd/cdnlab"], cwd=HERE.parent, env={**os.environ, "CGO_ENABLED": "0"}, check=True)
        for part in parts:
            print(f"== {part}", flush=True)
            PARTS[part](binary, Path(scratch))


if __name__ == "__main__":
    main()
