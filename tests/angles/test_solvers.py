# SPDX-License-Identifier: GPL-3.0-or-later
"""Patterns as field solvers and planning tools export them."""

import contextlib
import re

import numpy as np
import pytest
from gnuradio.fading import angles
from gnuradio.fading._text.text import FileError
from hypothesis import given
from hypothesis import strategies as st

CIRCLE = range(0, 360, 15)
CST = (
    "Theta [deg.]  Phi   [deg.]  {}   Abs(Theta)[dBi   ]  Phase(Theta)[deg.]  Abs(Phi  )[dBi   ]  "
    "Phase(Phi  )[deg.]  Ax.Ratio[dB    ]    \n" + "-" * 150
)


def gain_db(angle_deg):
    """Off the axis, so that a mirrored reading shows."""
    return round(9 * np.cos(np.radians(angle_deg - 20)) - 2, 2)


def table(heading, row, circle=CIRCLE):
    return "\n".join([heading, *(row(angle, gain_db(angle)) for angle in circle)]) + "\n"


def cst(total, directions, level=float):
    rows = (
        f"{theta:8.3f}{phi:16.3f}{level(gain_db(angle)):21.8e}  -6e1  0.000  1.0  0.000  4e1"
        for theta, phi, angle in directions
    )
    return "\n".join([CST.format(total), *rows])


HORIZON = [(90, phi, phi) for phi in CIRCLE]
POLES = [(theta, phi, theta * side) for phi, side in [(90, 1), (270, -1)] for theta in CIRCLE[:13]]
FIXED = "\"dB(GainTotal) [] - Freq='2.4GHz' Theta='{}deg'\""
SAME = {
    "HFSS": table(
        '"Freq [GHz]","Theta [deg]","Phi [deg]","dB(GainTotal) []"', "2.4,90,{},{}".format
    ),
    "HFSS, two gains and a part": table(
        '"Phi [deg]","dB(GainPhi) []","dB(RealizedGainTotal) []","dB(DirTotal) []","Freq [GHz]"',
        lambda angle, db: f"{angle},-3,{db},{db + 1.5:.2f},60",
    ),
    "HFSS, one column": table(f'"Phi [deg]",{FIXED.format(90)}', "{},{}".format),
    "HFSS, tabs": table("Theta [deg]\tdB10normalize(GainRHCP) []", "{}\t{}".format),
    "HFSS, linear": table("Phi [deg],GainTotal []", lambda a, db: f"{a},{10 ** (db / 10)}"),
    "HFSS, field": table("Phi [deg],rETotal [mV]", lambda a, db: f"{a},{10 ** (db / 20)}"),
    "CST": cst("Abs(Dir.)[dBi   ]", HORIZON),
    "CST, linear": cst("Abs(Grlz)[      ]", HORIZON, lambda db: 10 ** (db / 10)),
    "CST, field": cst("Abs(E   )[V/m   ]", HORIZON, lambda db: 10 ** (db / 20)),
    "CST, through the poles": cst("Abs(Gain)[dB    ]", POLES),
    "CST, from a spreadsheet": re.sub(r"(?<=[\]\d]) +", ",", cst("Abs(Dir.)[dBi   ]", HORIZON)),
    **{
        f"no headings, {gap!r}": table("# a note", f"{{}}{gap}{{}}".format)
        for gap in ("\t", ",", ", ", ";", "   ")
    },
    "no headings, decimal commas": table("", "{} {}".format).replace(".", ","),
    "transposed": f"Angle (deg),{str([*CIRCLE])[1:-1]}\nGain (dBi),"
    + ",".join(str(gain_db(angle)) for angle in CIRCLE),
}
REFUSED = {
    "3 cuts, by 'Theta[deg.]' (0.000, 90.000, 180.000): keep the rows of one": cst(
        "Abs(Dir.)[dBi   ]", [(theta, phi, phi) for phi in CIRCLE for theta in (0, 90, 180)]
    ),
    "2 cuts, by 'Phi [deg]' (0, 90)": table(
        "Phi [deg],Theta [deg],dB(GainTotal) []", "0,{0},{1}\n90,{0},{1}".format
    ),
    "2 values of 'Freq [GHz]' (2.4, 5)": table(
        "Freq [GHz],Phi [deg],dB(GainTotal) []", "2.4,{0},{1}\n5,{0},{1}".format
    ),
    "Theta='60deg', Freq='2.4GHz' Theta='90deg'): keep the columns of one": table(
        f'"Phi [deg]",{FIXED.format(60)},{FIXED.format(90)}', "{},0,{}".format
    ),
    "or `angle_deg,loss_db` for losses": table("", lambda a, db: f"{a} {6.9 - db:.2f}"),
    "no row of headings": table("x y", "{} {}".format),
}


def assert_is_the_pattern(loaded):
    expected = angles.Tabulated(CIRCLE, [gain_db(angle) for angle in CIRCLE])
    np.testing.assert_allclose(loaded.pdf(CIRCLE), expected.pdf(CIRCLE), rtol=1e-7)


@pytest.mark.parametrize("variant", SAME)
def test_every_export_gives_the_same_pattern(write, variant):
    assert_is_the_pattern(angles.load(write(SAME[variant])))


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_says_what_the_file_holds(write, cause):
    with pytest.raises(FileError, match=re.escape(cause)):
        angles.load(write(REFUSED[cause]))


def radio_mobile(count):
    gains_db = np.interp(range(360), CIRCLE, [gain_db(angle) - 7 for angle in CIRCLE], period=360)
    return "".join(f"{db:.9f}\r\n" for db in [*gains_db, *[0] * 360][:count])


@pytest.mark.parametrize("count", [360, 541, 720])
@pytest.mark.parametrize("mark", ".,")
def test_radio_mobile_s_first_360_lines_are_the_azimuths(write, count, mark):
    assert_is_the_pattern(angles.load(write(radio_mobile(count).replace(".", mark), "a.ANT")))


def test_another_ant_file_is_a_table_or_is_refused(write):
    assert_is_the_pattern(angles.load(write(SAME["HFSS"], "a.ant")))
    with pytest.raises(FileError, match="Radio Mobile file has 360, 541 or 720 lines, not 400"):
        angles.load(write(radio_mobile(400), "a.ant"))


@given(data=st.data(), text=st.sampled_from([*SAME.values(), *REFUSED.values(), radio_mobile(360)]))
def test_damage_gives_a_pattern_or_a_refusal(write, damaged, data, text):
    with contextlib.suppress(FileError):
        assert np.isfinite(angles.load(write(damaged(data, text), "a.ant")).pdf([0, 100])).all()
