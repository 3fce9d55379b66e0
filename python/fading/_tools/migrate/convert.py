# SPDX-License-Identifier: GPL-3.0-or-later
"""Says what stands in for one stock block, and what differs."""

import contextlib
from dataclasses import dataclass, field

from ..._base.checks import ParameterError
from . import stock
from .expressions import Expression
from .stock import StockBlock, Variables

_COMPAT = "fading.compat"


@dataclass
class Conversion:
    """Our block, and the stock blocks that go in front of it, as (id, suffix, parameters)."""

    block_id: str
    parameters: dict[str, str] = field(default_factory=dict)
    front: list[tuple[str, str, dict[str, str]]] = field(default_factory=list)
    lost: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def convert(old: StockBlock, variables: Variables, given_rate: Expression | None) -> Conversion:
    flat = old.kind == stock.FLAT
    new = Conversion("fading_flat_fader" if flat else "fading_tdl_channel")
    rate, doppler = _rate_and_doppler(old, variables, given_rate, new)
    new.parameters |= {
        "samp_rate": rate.text,
        "doppler_model": "jakes",
        "doppler_unit": "hz",
        "doppler_hz": doppler.text,
        "seed": old["seed"].text,
    }
    new.lost.append(f"N = {old.typed['N']}: the fader is filtered noise, not a sum of sinusoids")
    if not flat:
        _add_paths(old, variables, rate, new)
    elif old.has_ray:
        new.parameters["k_db"] = f"{_COMPAT}.k_db({old['K']})"
        ratio = f"{_COMPAT}.los_doppler_ratio({old['seed']})"
        new.parameters["los_doppler_hz"] = f"{doppler.operand} * {ratio}"
    if old.kind == stock.DRIFTING and not _is_still(old, "delay_std", "delay_maxdev"):
        new.lost.append("delay_std and delay_maxdev: the delays stay at their means")
    if old.kind == stock.DYNAMIC:
        _add_impairments(old, new)
    for key in old.unknown:
        new.lost.append(f"{key} = {old.typed[key]}: the stock block has no such parameter either")
    return new


def _rate_and_doppler(
    old: StockBlock, variables: Variables, given: Expression | None, new: Conversion
) -> tuple[Expression, Expression]:
    """Any rate gives the same channel, so long as the Doppler and the delays use the same one."""
    if old.kind == stock.DYNAMIC:
        if given is not None and given.text != old["samp_rate"].text:
            new.notes.append(f"It keeps its own sample rate, {old['samp_rate']}, not {given}.")
        return old["samp_rate"], old["fD"]
    normalised = old["fDTs"]
    rate = given
    if quotient := normalised.as_quotient():
        numerator, denominator = quotient
        if given is None and stock.is_rate(denominator):
            rate = denominator
        if rate is not None and rate.text == denominator.text:
            return rate, numerator
    rate = rate or variables.usual_rate()
    if rate is None:
        new.notes.append(
            "The flowgraph names no sample rate, so the block has 1 and counts in samples. The "
            "channel is the same; --samp-rate puts it in Hz and seconds."
        )
        return Expression("1"), normalised
    if normalised.is_zero:
        return rate, normalised
    return rate, Expression(f"{normalised.operand} * {rate.operand}")


def _add_paths(old: StockBlock, variables: Variables, rate: Expression, new: Conversion) -> None:
    delays = variables.constants(old["delays"])
    arguments = [old["delays"], old["mags"], rate]
    if old.has_ray:
        arguments.append(old["seed"])
        # The dialog's K belongs to the earliest path, and the stock block's to the first listed.
        if delays is not None and delays[0] == min(delays):
            new.parameters["k_db"] = f"{_COMPAT}.k_db({old['K']})"
        else:
            arguments.append(old["K"])
            new.notes.append("K is in the profile, on its first path, and is fixed while running.")
    new.parameters["profile_family"] = "object"
    new.parameters["profile"] = f"{_COMPAT}.profile({', '.join(map(str, arguments))})"
    new.lost.append(f"ntaps = {old.typed['ntaps']}: every delay is applied exactly, however long")
    if delays is None or any(delays):
        new.notes.append("Exact delays add a latency of up to 20 samples.")
    new.notes += _doubts(old, variables, rate, delays)


def _doubts(
    old: StockBlock, variables: Variables, rate: Expression, delays: list[float] | None
) -> list[str]:
    """Slips that the stock blocks let pass."""
    doubts = []
    if rate.text in old["delays"].divisors:
        doubts.append(
            f"The delays are divided by {rate}, but count samples: seconds should be multiplied."
        )
    if delays is None:
        return doubts
    if min(delays) < 0:
        doubts.append(
            f"The delay {min(delays):g} is negative, which the new block refuses: add "
            f"{-min(delays):g} to every delay."
        )
    if 0 < max(delays) < 1e-3:
        doubts.append("The delays look like seconds, but count samples: multiply them by the rate.")
    with contextlib.suppress(ParameterError):
        taps = variables.constants(old["ntaps"])
        if taps and max(delays) > taps[0] - 1:
            doubts.append(
                f"The delay {max(delays):g} lies past ntaps: the stock block lost that path, and "
                "the new one applies it."
            )
    return doubts


def _add_impairments(old: StockBlock, new: Conversion) -> None:
    """The stock order is rate offset, carrier offset, fading, noise."""
    for name in ("sro", "cfo"):
        stdev, maxdev = f"{name}_stdev", f"{name}_maxdev"
        if not _is_still(old, stdev, maxdev):
            sources = {"srate": "samp_rate", "stdev": stdev, "maxdev": maxdev, "seed": "seed"}
            parameters = {key: old[source].text for key, source in sources.items()}
            new.front.append((f"channels_{name}_model", name, parameters))
    if not old["noise_amp"].is_zero:
        new.parameters["noise_db"] = f"{_COMPAT}.noise_db({old['noise_amp']})"


def _is_still(old: StockBlock, step: str, bound: str) -> bool:
    """True for a random walk that takes no steps, or has no room for any."""
    return old[step].is_zero or old[bound].is_zero
