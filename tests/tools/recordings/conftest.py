# SPDX-License-Identifier: GPL-3.0-or-later
"""Each test works in an empty directory, and checks SigMF's schema itself only once."""

import functools

import jsonschema
import pytest
import sigmf.schema


@functools.cache
def _validator():
    jsonschema.Draft202012Validator.check_schema(sigmf.schema.get_schema())
    return jsonschema.Draft202012Validator(sigmf.schema.get_schema())


@pytest.fixture(autouse=True)
def _surroundings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        jsonschema.validators, "validate", lambda instance, schema: _validator().validate(instance)
    )
