"""Run the benchmarks, each in a process and on an installation of its own."""

import argparse
import multiprocessing
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from typing import Any

from benchmarks.harness import heading, installation, show

USUAL = 100_000
_OTHERS = {
    "release": "measure",
    "shapes": "measure",
    "contracts": "measure",
    "usage": "measure",
    "notices": "notices",
    "moving_in": "measure",
}


def _billing(size: int, last: bool) -> float:
    with installation():
        from benchmarks import billing, book, pages

        book.build(size)
        seconds_a_bill = billing.bill_run(size)
        if last:
            pages.pages(size)
        if size <= USUAL:
            billing.workers(size)
        return seconds_a_bill


def _other(name: str, size: int) -> None:
    with installation():
        getattr(import_module(f"benchmarks.{name}"), _OTHERS[name])(size)


def _apart(function: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    names = ["billing", *_OTHERS]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=names, default=names)
    parser.add_argument("--size", type=int, default=USUAL, help="contracts in the book that is billed")
    options = parser.parse_args()
    usual = min(options.size, USUAL)
    for name in options.only:
        if name != "billing":
            _apart(_other, name, usual)
            continue
        small = _apart(_billing, usual, options.size == usual)
        if options.size > usual:
            large = _apart(_billing, options.size, True)
            heading(f"From {usual:,} to {options.size:,} contracts")
            show("time per bill", f"{large / small - 1:+.0%}")


if __name__ == "__main__":
    import_module("benchmarks.__main__").main()  # By that name, under which other processes can find its functions.
