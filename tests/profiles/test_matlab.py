# SPDX-License-Identifier: GPL-3.0-or-later
"""The properties of MATLAB's channels give the same profile, or are reported."""

import contextlib
import io
import json
import re

import numpy as np
import pytest
from gnuradio.fading import profiles
from gnuradio.fading._text.text import FileError
from gnuradio.fading.profiles.internal import named
from hypothesis import given
from hypothesis import strategies as st
from scipy.io import savemat

DELAYS_S, POWERS_DB = [0, 310e-9, 1090e-9], [0, -1.5, -10]
PATHS = {"PathDelays": DELAYS_S, "AveragePathGains": POWERS_DB}


@pytest.fixture(params=["json", "mat"])
def load(request, write):
    def loaded(fields, **options):
        savemat(mat := io.BytesIO(), fields, do_compression=True)
        content = mat.getvalue() if request.param == "mat" else json.dumps(fields, indent="\t")
        return profiles.load(write(content, f"chan.{request.param}"), **options)

    return loaded


def expected(**options):
    return named(profiles.Profile(DELAYS_S, POWERS_DB, **options), "chan", None)


@pytest.mark.parametrize(
    ("fields", "options"),
    [
        (PATHS, {}),
        ({"chan": PATHS, "note": "x"}, {}),
        (PATHS | {"PathDelays": [[delay] for delay in DELAYS_S], "SampleRate": 1e6}, {}),
        (PATHS | {"NormalizePathGains": False}, {"normalize": False}),
        (PATHS | {"KFactor": 10}, {"k_db": 10}),
        (PATHS | {"KFactor": [0, 100, 1]}, {"k_db": [None, 20, 0]}),
        (PATHS | {"KFactorFirstTap": 6}, {"k_db": 6, "los_doppler_ratio": [0.7, 0, 0]}),
        (PATHS | {"DopplerSpectrum": {"SpectrumType": "Flat"}}, {"doppler": "flat"}),
        (
            PATHS | {"KFactor": 1, "DirectPathInitialPhase": np.pi, "DirectPathDopplerShift": 0},
            {"k_db": 0, "phases_deg": [180, None, None]},
        ),
    ],
)
def test_fields_give_the_profile(load, fields, options):
    assert load(fields) == expected(**options)


def test_one_path_and_the_keyword_normalize(load):
    fields = {"PathDelays": 0, "AveragePathGains": -3, "NormalizePathGains": True}
    assert load(fields, normalize=False).powers_db.tolist() == [-3]


def test_what_is_not_used_is_named(load):
    rician = PATHS | {"KFactor": 10, "MaximumDopplerShift": 50, "DirectPathDopplerShift": -25}
    with pytest.warns(UserWarning, match=r"not read: MaximumDopplerShift \(give .*\), Other$"):
        assert load(rician | {"Other": 1}) == expected(k_db=10, los_doppler_ratio=[-0.5, 0, 0])
    with pytest.warns(UserWarning, match="not read: KFactorFirstTap$"):
        assert load(PATHS | {"FadingDistribution": "Rayleigh", "KFactorFirstTap": 9}) == expected()


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"PathDelays": DELAYS_S}, "AveragePathGains is missing"),
        (PATHS | {"AveragePathGains": [0, 1]}, "AveragePathGains must be of length 3, not 2"),
        (PATHS | {"PathDelays": "abc"}, "PathDelays must be a row or a column"),
        (PATHS | {"KFactor": [1, 2]}, "KFactor must be one value, or one for each"),
        (PATHS | {"FadingDistribution": "Rician"}, "KFactor is missing"),
        (PATHS | {"DelayProfile": "TDL-A"}, "DelayProfile must be Custom"),
        ({"a": PATHS, "b": PATHS}, "2 profiles (a, b)"),
    ],
)
def test_a_refusal_names_the_field(load, fields, cause):
    with pytest.raises(FileError, match=re.escape(cause)):
        load(fields)


def test_a_mat_file_that_cannot_be_read(write):
    with pytest.raises(FileError, match="save it with -v7"):
        profiles.load(write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", "a.mat"))


VALUES = st.recursive(
    st.none() | st.booleans() | st.floats() | st.sampled_from([0, 1, "Rician", "Custom", ""]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.just("SpectrumType"), inner),
    max_leaves=4,
)
KEYS = "KFactor KFactorFirstTap NormalizePathGains DopplerSpectrum FadingDistribution PathDelays "
KEYS += "DirectPathInitialPhase DirectPathDopplerShift MaximumDopplerShift AveragePathGains"


@pytest.mark.filterwarnings("ignore:.*are not read")
@given(fields=st.dictionaries(st.sampled_from(KEYS.split()), VALUES, max_size=3))
def test_any_fields_give_a_profile_or_a_refusal(write, fields):
    with contextlib.suppress(FileError):
        path = write(json.dumps(PATHS | {"KFactor": 1} | fields), "a.json")
        assert np.isfinite(profiles.load(path).powers_db).all()
