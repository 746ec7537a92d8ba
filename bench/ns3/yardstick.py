#!/usr/bin/env python3
"""Holds a simulator's TCP against ns-3. docs/evidence/validation.md says how to read the results."""

import argparse
import json
import math
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

HERE = Path(__file__).resolve().parent
MBIT, US, MS, SECOND = 10**6, 10**3, 10**6, 10**9

# The allowed difference from ns-3, in percent. Idle cases are held transfer by transfer.
IDLE_TOLERANCE = 1
TOLERANCE = {
    "loss-0.1": {"mean": 5, "median": 2},
    "loss-1": {"mean": 10, "median": 12, "p99": 35},
    "loss-3": {"mean": 15, "median": 15},
    "load-30": {"mean": 5, "median": 2, "p99": 30},
    "load-60": {"mean": 10, "median": 5, "p99": 35},
    "load-85": {"mean": 15, "median": 12, "p99": 35},
}


class Draw(random.Random):
    """Built on random() alone, whose sequence every Python version keeps."""

    def pick(self, *options: T) -> T:
        return options[int(self.random() * len(options))]

    def gap(self, mean: float) -> int:
        return int(-mean * math.log(1 - self.random()))

    def size(self, median: int, largest: int) -> int:
        while True:
            z = statistics.NormalDist().inv_cdf(self.random() or 0.5)
            if (size := int(median * math.exp(1.4 * z)) + 1) <= largest:
                return size


def tcp(cc: str = "newreno", mss: int = 1460, initial_window: int = 10, sack: int = 1,
        window: int = 1 << 20) -> str:
    return f"tcp cc={cc} mss={mss} initial_window={initial_window} sack={sack} window={window}"


def idle(d: Draw) -> Iterator[str]:
    """One transfer at a time along a chain that never drops."""
    window = d.pick(14336, 65535, 1 << 20)
    yield tcp(d.pick("newreno", "cubic"), d.pick(536, 1024, 1460), d.pick(1, 2, 4, 10), d.pick(0, 1), window)
    hops = d.pick(1, 2, 3, 4, 6)
    for i in range(hops):
        rate = d.pick(50, 100, 1000) * MBIT if window > 65535 else d.pick(8388608, 10 * MBIT, 100 * MBIT)
        yield f"link {i} {i + 1} {rate} {d.pick(100, 50 * US, MS, 4 * MS, 9 * MS)} 100000 0"
    for i in range(12):
        yield f"get {i * 100 * SECOND} 0 {hops} {int(3.5 ** (i + d.random()))}"


def loss(d: Draw, percent: float, sack: int) -> Iterator[str]:
    """One transfer at a time over a link that loses packets in both directions."""
    yield tcp(sack=sack)
    yield f"link 0 1 {100 * MBIT} {MS} 1000 0"
    yield f"link 1 2 {d.pick(20, 50) * MBIT} {d.pick(8, 12, 20) * MS} 1000 {percent / 100}"
    size = d.pick(100_000, 150_000, 200_000)
    for i in range(4000):
        yield f"get {i * 60 * SECOND} 0 2 {size}"


def arrivals(d: Draw, count: int, rate: float, pairs: list[tuple[int, int]]) -> Iterator[str]:
    """Poisson arrivals of heavy-tailed sizes that offer `rate` bits a second."""
    sizes = [d.size(20_000, 1_000_000) for _ in range(count)]
    now, mean_gap = 0, statistics.fmean(sizes) * 8 / rate * SECOND
    for size in sizes:
        now += d.gap(mean_gap)
        client, server = d.pick(*pairs)
        yield f"get {now} {client} {server} {size}"


def load(d: Draw, percent: int, sack: int) -> Iterator[str]:
    """Eight clients and four servers share one drop-tail bottleneck."""
    rate = d.pick(10, 20, 40) * MBIT
    yield tcp(sack=sack)
    yield f"link 0 1 {rate} {d.pick(5, 10, 15) * MS} {d.pick(80, 100, 150)} 0"
    for host in range(2, 14):
        yield f"link {host} {int(host >= 10)} {100 * MBIT} {int((0.5 + 4 * d.random()) * MS)} 1000 0"
    yield from arrivals(d, 15000, rate * percent / 100, [(c, s) for c in range(2, 10) for s in range(10, 14)])


def tree(d: Draw, count: int) -> Iterator[str]:
    """A busy CDN: an origin, 20 surrogates and 200 clients under 5 regions. For speed only."""
    yield tcp()
    yield f"link 0 1 {1000 * MBIT} {2 * MS} 200 0"
    pairs, node = [], 2
    for _ in range(5):
        region, node = node, node + 1
        yield f"link 1 {region} {200 * MBIT} {int((5 + 15 * d.random()) * MS)} 200 0"
        for _ in range(4):
            edge, surrogate, node = node, node + 1, node + 2
            yield f"link {region} {edge} {100 * MBIT} {int((1 + 4 * d.random()) * MS)} 100 0"
            yield f"link {edge} {surrogate} {100 * MBIT} {100 * US} 100 0"
            for client in range(node, node + 10):
                yield f"link {edge} {client} {20 * MBIT} {int((1 + 9 * d.random()) * MS)} 100 0"
                pairs += [(client, surrogate), (client, 0)]
            node += 10
    yield from arrivals(d, count, 1400 * MBIT, pairs)


def cases(seed: int) -> Iterator[tuple[str, Iterator[str]]]:
    d = Draw(seed)
    for i in range(24):
        yield f"idle-{i:02}", idle(d)
    for sack in (1, 0):
        for percent in (0.1, 1, 3):
            yield f"loss-{percent}_sack{sack}", loss(d, percent, sack)
        for percent in (30, 60, 85) if sack else (30, 60):
            yield f"load-{percent}_sack{sack}", load(d, percent, sack)


def write(folder: Path, name: str, lines: Iterator[str]) -> Path:
    path = folder / f"{name}.case"
    path.write_text("\n".join(lines) + "\n")
    return path


def run(command: list[str], case: Path) -> tuple[list[int], int, float]:
    """Returns the response times, the packet-hops and the CPU seconds."""
    before = os.times()
    done = subprocess.run([*command, case], capture_output=True, text=True)
    after = os.times()
    if done.returncode:
        sys.exit(f"{case.name}: exit status {done.returncode}: {done.stderr.strip()[-300:]}")
    times = [int(line.split(",")[1]) for line in done.stdout.splitlines()[1:]]
    if len(times) != case.read_text().count("\nget ") or min(times) <= 0:
        sys.exit(f"{case.name}: not every transfer finished")
    hops = re.search(r"packet_hops=(\d+)", done.stderr)
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return times, int(hops[1]) if hops else 0, max(cpu, 0.01)


def figures(name: str, times: list[int]) -> dict[str, float]:
    if name.startswith("idle"):
        return {f"get {i}": t for i, t in enumerate(times)}
    ordered = sorted(times)
    return {"mean": round(statistics.fmean(times)), "median": ordered[len(times) // 2],
            "p99": ordered[len(times) * 99 // 100]}


def replay(folder: Path) -> list[str]:
    libraries = [f"-lns3-{name}" for name in ("core", "network", "internet", "point-to-point")]
    subprocess.run(["g++", "-O2", "-std=c++17", HERE / "replay.cc", "-o", folder / "replay", *libraries], check=True)
    return [str(folder / "replay")]


def check(command: list[str], seed: int, reference: dict[str, dict[str, float]], folder: Path) -> bool:
    held = 0
    for name, lines in cases(seed):
        ours = figures(name, run(command, write(folder, name, lines))[0])
        off = {key: 100 * (ours[key] / theirs - 1) for key, theirs in reference[name].items()}
        allowed = TOLERANCE.get(name.split("_")[0]) or dict.fromkeys(off, IDLE_TOLERANCE)
        holds = all(abs(off[key]) <= limit for key, limit in allowed.items())
        shown = [max(off, key=lambda key: abs(off[key]))] if name.startswith("idle") else off
        print(f"{name:16} {'ok ' if holds else 'OFF'}", *(f"{key} {off[key]:+.1f}%" for key in shown))
        held += holds
    print(f"{held} of {len(reference)} cases agree with ns-3")
    return held == len(reference)


def speed(command: list[str], seed: int, gets: int, folder: Path) -> None:
    case = write(folder, "tree", tree(Draw(seed), gets))
    times, hops, cpu = sorted((run(command, case) for _ in range(3)), key=lambda result: result[2])[1]
    peer_times, peer_hops, peer_cpu = run(replay(folder), case)
    for name, t, h, c in (("ns-3", peer_times, peer_hops, peer_cpu), ("ours", times, hops, cpu)):
        print(f"{name}: {h} packet-hops, mean {statistics.fmean(t) / SECOND:.4f} s, {c:.2f} CPU s")
    print(f"{peer_cpu / cpu:.0f} times as fast as ns-3")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--reference", type=Path, default=HERE / "reference.json")
    parser.add_argument("--gets", type=int, default=40000, help="size of the speed case")
    parser.add_argument("action", choices=("check", "speed", "cases", "record"))
    parser.add_argument("rest", nargs=argparse.REMAINDER, help="the command; for `cases`, a folder")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        if args.action == "check":
            sys.exit(not check(args.rest, args.seed, json.loads(args.reference.read_text()), folder))
        elif args.action == "speed":
            speed(args.rest, args.seed, args.gets, folder)
        elif args.action == "cases":
            Path(args.rest[0]).mkdir(parents=True, exist_ok=True)
            for name, lines in [*cases(args.seed), ("tree", tree(Draw(args.seed), args.gets))]:
                write(Path(args.rest[0]), name, lines)
        else:
            peer = replay(folder)
            rows = [f'"{name}": {json.dumps(figures(name, run(peer, write(folder, name, lines))[0]))}'
                    for name, lines in cases(args.seed)]
            args.reference.write_text("{\n" + ",\n".join(rows) + "\n}\n")


if __name__ == "__main__":
    main()
