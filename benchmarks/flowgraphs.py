# SPDX-License-Identifier: GPL-3.0-or-later
"""Our blocks beside stock ones, in real flowgraphs."""

import statistics
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import cases
import memory
from gnuradio import fading
from gnuradio.fading import _native
from gnuradio.fading._tools.timing import Timing, time_block, time_channel
from harness import LARGE_BUFFER, heading, interleaved, judged, ratios, row, spread

ROUND_S = 0.3
AVX2_SHARE = 0.6
UNTUNED_SHARE = 0.9
LEAST_THREAD_GAINS = {"Channel, calls of 65536": 1.6}


@dataclass(frozen=True)
class Result:
    case: cases.Case
    samples_per_s: float
    baseline_samples_per_s: float


def targets(rounds: int) -> list[Result]:
    return _table("Against stock blocks", cases.TARGETS + cases.PEERS, rounds, 1)


def without_avx512(rounds: int) -> None:
    if "AVX2" not in _native.simd_targets()[1:]:
        print("\nThis CPU has nothing wider than AVX2 to turn off.")
        return
    _native.use_simd_target("AVX2")
    _table("Our kernels held to AVX2", cases.TARGETS, rounds, AVX2_SHARE)
    _native.use_simd_target("")


def buffers(rounds: int) -> None:
    """A block sizes its own output buffers. Those at its inputs belong to the blocks upstream."""

    def speed(case: cases.Case, own: int | None, upstream: int | None) -> float:
        block = case.make()
        return time_block(block, ROUND_S, own, source_buffer_samples=upstream).samples_per_s

    settings = ((LARGE_BUFFER, LARGE_BUFFER), (None, LARGE_BUFFER), (None, None))
    columns = ("Tuned MS/s", "Nothing set on the block", "Nor on its sources", "Must reach")
    heading("Speed with buffers left alone, over the tuned speed", "Case", *columns)
    for case in cases.UNTUNED:
        tuned, own, neither = interleaved([partial(speed, case, *s) for s in settings], rounds)
        share = ratios(own, tuned)
        row(
            case.name,
            f"{statistics.median(tuned) / 1e6:.3g}",
            spread(share),
            spread(ratios(neither, tuned)),
            judged(f"untuned {case.name}", share[1] >= UNTUNED_SHARE, f"{UNTUNED_SHARE:g}"),
        )


def threads(rounds: int) -> None:
    def in_flowgraph(count: int) -> float:
        return time_block(cases.nr_4x4(threads=count), ROUND_S, LARGE_BUFFER).samples_per_s

    def in_calls(size: int, count: int) -> float:
        return time_channel(cases.nr_4x4(fading.Channel, threads=count), ROUND_S, size)

    def apart(count: int) -> float:
        with ThreadPoolExecutor(count) as pool:
            return sum(pool.map(partial(in_calls, 65_536), [1] * count))

    ways = {"flowgraph": in_flowgraph} | {
        f"Channel, calls of {size}": partial(in_calls, size) for size in (65_536, 4096, 256, 1)
    }
    ways["a separate Channel on each, in sum"] = apart
    columns = ("MS/s on one", "MS/s on two", "Gain", "Must reach")
    heading("TDL-C 4x4 on two threads", "Where", *columns)
    for name, measure in ways.items():
        one, two = interleaved([partial(measure, 1), partial(measure, 2)], rounds)
        speeds = (f"{statistics.median(each) / 1e6:.3g}" for each in (one, two))
        gain, least = ratios(two, one), LEAST_THREAD_GAINS.get(name)
        target = judged(f"two threads, {name}", gain[1] >= least, f"{least:g}") if least else ""
        row(name, *speeds, spread(gain), target)


def _table(title: str, listed: Sequence[cases.Case], rounds: int, share: float) -> list[Result]:
    columns = ("MS/s", "ns in work", "MB", "Baseline", "Its MS/s", "Its ns", "Ratio", "Must reach")
    heading(title, "Case", *columns)
    return [_compare(case, rounds, share) for case in listed]


def _compare(case: cases.Case, rounds: int, share: float) -> Result:
    makers = (case.make, cases.BASELINES[case.baseline])
    ours, stock = interleaved(
        [lambda make=make: time_block(make(), ROUND_S, case.buffer_samples) for make in makers],
        rounds,
    )
    our_speeds, stock_speeds = ([each.samples_per_s for each in own] for own in (ours, stock))
    result = Result(case, statistics.median(our_speeds), statistics.median(stock_speeds))
    quartiles, target = ratios(our_speeds, stock_speeds), ""
    if case.must_reach:
        least = case.must_reach * share
        target = judged(case.name, quartiles[1] >= least, f"{least:.2g}")
    row(
        case.name,
        f"{result.samples_per_s / 1e6:.4g}",
        _work_ns(ours),
        f"{memory.of_case(case):.0f}",
        case.baseline,
        f"{result.baseline_samples_per_s / 1e6:.3g}",
        _work_ns(stock),
        spread(quartiles),
        target,
    )
    return result


def _work_ns(timings: Sequence[Timing]) -> str:
    known = [each.work_s_per_sample for each in timings if each.work_s_per_sample]
    return f"{statistics.median(known) * 1e9:.4g}" if known else "no counter"
