# SPDX-License-Identifier: GPL-3.0-or-later
"""Antenna patterns from MSI Planet files and tables."""

import contextlib
import re

import numpy as np
import pytest
from gnuradio.fading import angles, spatial
from gnuradio.fading._text.text import FileError
from hypothesis import given
from hypothesis import strategies as st

ROWS = "0 1.50\n90 10.25\n180 25.00\n270 12.00\n"
VERTICAL = "VERTICAL 4\n0 0\n90 30\n180 20\n270 40\n"
MSI = f"NAME Panel\nFREQUENCY 1710-1880 MHz\nGAIN 15 dBi\nTILT NONE\nHORIZONTAL 4\n{ROWS}{VERTICAL}"
CSV = "angle_deg,gain_db\n0,-1.5\n90,-10.25\n180,-25\n270,-12\n"
PATTERN = angles.Tabulated([0, 90, 180, 270], [-1.5, -10.25, -25, -12])

SAME = {
    "MSI": MSI,
    "Windows": f"\n{MSI}\n".replace("\n", " \r\n").replace("Panel", "65°").encode("cp1252"),
    "UTF-16": MSI.encode("utf-16"),
    "tabs and small letters": MSI.replace(" ", "\t").lower(),
    "a name with no key": MSI.replace("NAME Panel", "741 989"),
    "a polarisation": "POLARIZATION Vertical\nCOMMENT horizontal 65\n" + MSI,
    "no count": MSI.replace(" 4\n", "\n"),
    "a second number": MSI.replace(" 4\n", " 4 0\n"),
    "vertical first": f"{VERTICAL}HORIZONTAL 4\n{ROWS}COMMENT the end\n",
    "decimal commas": MSI.replace(".", ","),
    "through a spreadsheet": MSI.replace(" ", ",").replace("\n", ",\n"),
    "quoted": re.sub(r"\S+", r'"\g<0>"', MSI),
    "minus signs": "HORIZONTAL 4\n" + ROWS.replace(" ", " -"),
    "a closed circle": MSI.replace("12.00\n", "12.00\n360 1.5\n"),
    "CSV": CSV,
    "degree signs": CSV.replace("angle_deg,gain_db", "Azimuth (°),Gain (dBi)").encode("cp1252"),
    "no unit": CSV.replace("_deg", ""),
    "loss": CSV.replace("gain", "loss").replace("-", ""),
    "a solver's cut": "Theta [deg],Phi [deg],Gain [dB]\n90," + "\n90,".join(CSV.split()[1:]),
    "a turntable": CSV.replace("-1.5", "-1.25") + "360,-1.75\n",
    "radians": f"phi_rad,gain_db\n0,-1.5\n{np.pi / 2},-10.25\n{np.pi},-25\n{1.5 * np.pi},-12",
}

REFUSED = {
    "line 5: 'HORIZONTAL 4' is followed by 2 rows": MSI[: MSI.index("180 25")],
    "line 7: a value is missing": MSI.replace(" 10.25", ""),
    "line 7: '90 ten' is not an angle and a loss": MSI.replace("10.25", "ten"),
    "line 7: the loss -10.25 dB is negative": MSI.replace("10.25", "-10.25"),
    "line 7: 9000 degrees is outside": MSI.replace("90 10", "9000 10"),
    "line 19: a second HORIZONTAL block": MSI + MSI,
    "there is no HORIZONTAL block": VERTICAL,
    "line 3: the value of 'gain_db' is missing": CSV.replace("-10.25", ""),
    "line 6: the direction 90 degrees has another level on line 3": CSV + "90,-9.9\n",
    "line 6: the direction 360 degrees has another level on line 2": CSV + "360,-9\n",
    "no row lies between 90 and 270 degrees": "angle,gain_db\n-90,-9\n0,0\n90,-9\n",
    "between 299 and 360": "angle,gain_db\n" + "".join(f"{a},0\n" for a in range(300)),
    "write angle_deg or angle_rad": "angle,gain_db\n0,0\n2.1,-9\n4.2,-9\n",
    "'gain' has no unit": CSV.replace("_db", ""),
    "both give the angle": "theta,phi,gain_db\n0,0,0\n10,20,-1\n",
    "put one such as `angle_deg,gain_db`": ROWS,
    "an MSI file has a line such as `HORIZONTAL 360`": MSI[: MSI.index("HORIZONTAL")],
    "over the limit of 7201 rows": "HORIZONTAL\n" + "0 0\n" * 7202,
    "over the size limit of 1 MiB": MSI + " " * 2**20,
}


@pytest.mark.parametrize("variant", SAME)
def test_every_form_gives_the_same_pattern_whatever_the_suffix(write, variant):
    assert angles.load(write(SAME[variant], "pattern.txt")) == PATTERN


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_the_cause(write, cause):
    with pytest.raises(FileError, match=re.escape(cause)):
        angles.load(write(REFUSED[cause]))


def test_the_plane_is_a_choice_for_msi_only(write):
    assert angles.load(write(MSI), plane="vertical").power_db.tolist() == [0, -30, -20, -40]
    with pytest.raises(ValueError, match="plane must be left out"):
        angles.load(write(CSV), plane="vertical")
    with pytest.raises(ValueError, match='plane must be "horizontal" or "vertical"'):
        angles.load(write(MSI), plane="azimuth")


def test_a_file_of_a_known_shape_correlates_antennas_as_that_shape_does(write):
    """The peak is off the axis, so a mirrored pattern would give the conjugate."""
    offsets_deg = (np.arange(360) - 20 + 180) % 360 - 180
    losses_db = np.minimum(12 * (offsets_deg / 65) ** 2, 25)
    rows = "".join(f"{angle}.0 {loss_db:.2f}\n" for angle, loss_db in enumerate(losses_db))
    pattern = angles.load(write(f"HORIZONTAL 360\n{rows}"), boresight_deg=15)
    expected = spatial.correlation([0, 0.5], angles.Sector(65, 25, 35))
    # Rounding to 0.005 dB moves each power by at most 0.12 %.
    np.testing.assert_allclose(spatial.correlation([0, 0.5], pattern), expected, atol=2.4e-3)


@given(
    losses=st.lists(st.integers(0, 4500), min_size=3, max_size=72),
    gap=st.sampled_from([" ", "\t", "   "]),
    newline=st.sampled_from(["\n", "\r\n"]),
)
def test_any_pattern_reads_the_same_as_msi_and_as_a_table(write, losses, gap, newline):
    angles_deg = np.round(np.arange(len(losses)) * 360 / len(losses), 2)
    rows = [f"{a:.2f}{gap}{loss / 100:.2f}" for a, loss in zip(angles_deg, losses, strict=True)]
    expected = angles.Tabulated(angles_deg, np.divide(losses, -100))
    for heading in (f"HORIZONTAL{gap}{len(rows)}", f"angle_deg{gap}loss_db"):
        assert angles.load(write(newline.join([heading, *rows]))) == expected


@given(data=st.data(), variant=st.sampled_from(sorted(SAME)))
def test_damage_gives_a_pattern_or_a_refusal_that_names_the_file(write, damaged, data, variant):
    path = write(damaged(data, SAME[variant]))
    with contextlib.suppress(FileError):
        assert np.isfinite(angles.load(path).pdf([0, 100])).all()
