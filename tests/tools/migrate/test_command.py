# SPDX-License-Identifier: GPL-3.0-or-later
"""What `gr_fading migrate` writes, reports and refuses."""

import copy
import itertools
from xml.sax.saxutils import escape

import pytest
import yaml
from gnuradio.fading import ParameterError, cli
from gnuradio.fading._tools.migrate import document, stock
from gnuradio.fading._tools.migrate.expressions import Expression
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

FLAT, SELECTIVE, DYNAMIC = "fading_model", "selective_fading_model", "dynamic_channel_model"


def fader(new):
    return next(block for block in new["blocks"] if block["name"] == "fader")["parameters"]


@pytest.mark.parametrize("kind", stock.DEFAULTS)
def test_the_stock_parameters_are_those_that_gnu_radio_has(platform, kind):
    listed = platform.blocks[kind].parameters_data
    theirs = {each["id"]: each.get("default", "False") for each in listed}
    for key, default in stock.DEFAULTS[kind].items():
        assert str(theirs.pop(key)).strip("()") == default.strip("()")
    assert theirs.keys() <= {"id", *stock.COMMON}


def test_all_else_stays_and_a_second_run_changes_nothing(flowgraph, migrate):
    old = flowgraph(FLAT, comment="Straße\n2", alias="mine", minoutbuf="4096")
    old["blocks"][-1]["states"] |= {"rotation": 180, "state": "disabled"}
    new, _ = migrate(old)
    assert old["blocks"][-1]["parameters"].items() <= fader(new).items()
    expected = copy.deepcopy(old)
    expected["blocks"][-1] |= {"id": "fading_flat_fader", "parameters": fader(new)}
    assert new == expected
    again, report = migrate(new)
    assert again == new
    assert "no block was replaced" in report


@pytest.mark.parametrize(
    ("fdts", "flags", "samp_rate", "doppler_hz"),
    [
        ("(a + 1) / samp_rate  # walking", [], "samp_rate", "a + 1"),
        ("a/(fs*2)", [], "fs*2", "a"),
        ("a/100", [], "samp_rate", "(a/100) * samp_rate"),
        ("a + 1/samp_rate", [], "samp_rate", "(a + 1/samp_rate) * samp_rate"),
        ("1m", [], "samp_rate", "1e-3 * samp_rate"),
        (0, [], "samp_rate", "0"),
        ("a", ["--samp-rate", "7.68M"], "7.68e6", "a * 7.68e6"),
        ("5/a", ["--samp-rate", "a"], "a", "5"),
    ],
)
def test_expressions_keep_their_spelling(flowgraph, migrate, fdts, flags, samp_rate, doppler_hz):
    new, _ = migrate(flowgraph(FLAT, {"samp_rate": "1e6", "a": "1"}, fDTs=fdts), *flags)
    assert (fader(new)["samp_rate"], fader(new)["doppler_hz"]) == (samp_rate, doppler_hz)


def test_with_no_rate_it_counts_in_samples(flowgraph, migrate):
    new, report = migrate(flowgraph(FLAT, {}, fDTs="0.001"))
    assert (fader(new)["samp_rate"], fader(new)["doppler_hz"]) == ("1", "0.001")
    assert "names no sample rate" in report


@given(
    st.recursive(
        st.sampled_from(["a", "2", "1e-3"]),
        lambda inner: st.builds(
            str.format,
            st.sampled_from(["({})", "-{}", "{}+{}", "{}/{}", "({}\n*{})"]),
            inner,
            inner,
        ),
    ),
    st.sampled_from(["{}", "{0}, {0}", "({0}), ({0})", "({0},\n{0})", "[{}]", "{},", "({},)"]),
)
def test_an_expression_keeps_its_value_as_an_operand_and_an_argument(source, container):
    def value(text):
        try:
            return eval(text, {"a": 7.0, "f": lambda x: list(x) if type(x) is tuple else x})
        except ZeroDivisionError:
            return None

    assert value(f"3 ** -1 / {Expression(source).operand}") == value(f"3 ** -1 / ({source})")
    listed = container.format(source)
    assert value(f"f({Expression(listed)})") == value(f"f(({listed}))")


def test_nothing_is_evaluated(flowgraph, migrate, tmp_path):
    trap = f"open({str(tmp_path / 'ran')!r}, 'w')"
    old = flowgraph(SELECTIVE, {"samp_rate": trap, "lags": trap}, fDTs=trap, delays="lags")
    assert trap in fader(migrate(old)[0])["doppler_hz"]
    assert not (tmp_path / "ran").exists()


def test_the_dynamic_model_keeps_its_drifts_in_order(flowgraph, migrate):
    new, report = migrate(flowgraph(DYNAMIC, sro_stdev="a", cfo_maxdev="b", seed="9"))
    chain = {source: sink for source, _, sink, _ in new["connections"]}
    names = ["source", "fader_sro", "fader_cfo", "fader", "sink"]
    assert chain == dict(itertools.pairwise(names))
    sro, cfo = new["blocks"][-3:-1]
    assert sro["parameters"] == {"srate": "samp_rate", "stdev": "a", "maxdev": "1e3", "seed": "9"}
    assert cfo["parameters"] == {"srate": "samp_rate", "stdev": "0.01", "maxdev": "b", "seed": "9"}
    assert sro["states"]["coordinate"] != cfo["states"]["coordinate"]
    assert "Added before it: fader_sro (channels_sro_model)" in report
    still, _ = migrate(old := flowgraph(DYNAMIC, sro_stdev="0", cfo_maxdev="0.0"))
    assert still["connections"] == old["connections"]


def test_what_is_lost_is_reported(flowgraph, migrate):
    old = flowgraph("selective_fading_model2", rician_factor="7")
    old["connections"].append(["fader", "taps", "sink", "print"])
    new, report = migrate(old)
    assert new["connections"] == old["connections"][:2]
    for lost in ("N = 8", "ntaps = 8", "delay_std", "the taps output", "rician_factor = 7"):
        assert f"Not carried over: {lost}" in report


@pytest.mark.parametrize(
    ("delays", "doubt"),
    [
        ("(0, -2, 1)", "add 2 to every delay"),
        ("(0, 1, 40)", "40 lies past ntaps"),
        ("(0, 1e-6, 2e-6)", "look like seconds"),
        ("(0, 1e-6/samp_rate, 1)", "seconds should be multiplied"),
    ],
)
def test_common_slips_are_pointed_out(flowgraph, migrate, delays, doubt):
    assert doubt in migrate(flowgraph(SELECTIVE, delays=delays))[1]
    assert doubt not in migrate(flowgraph(SELECTIVE))[1]


def test_shared_seeds_and_uses_in_code_are_pointed_out(flowgraph, migrate):
    old = flowgraph(FLAT)
    twin = copy.deepcopy(old["blocks"][-1]) | {"name": "twin"}
    code = "self.fader.set_fDTs(0)\nchannels.fading_model(8)"
    old["blocks"] += [twin, twin | {"name": "setup", "id": "snippet", "parameters": {"code": code}}]
    _, report = migrate(old)
    for note in ("fader and twin share the seed 0", "setup uses fader", "setup calls fading_model"):
        assert note in report


def test_refusals(flowgraph, migrate):
    cpp = flowgraph(FLAT)
    cpp["options"]["parameters"]["output_language"] = "cpp"
    whole = document.as_text(flowgraph(FLAT)).encode()
    for cause, old, *flags in [
        ("fader cannot be migrated: fDTs must be a Python", flowgraph(FLAT, fDTs="10 Hz")),
        ("would hide the module", flowgraph(FLAT, {"fading": "1"})),
        ("generates C++", cpp),
        ("line 2: the XML is damaged", b"<?xml version='1.0'?>\n<flow_graph>"),
        ("needs an options block", b"<flow_graph/>"),
        ("it has a DOCTYPE", b"<!DOCTYPE a [<!ENTITY b 'c'>]><flow_graph>&b;</flow_graph>"),
        ("line 2: this is not a GRC flowgraph", b"options: 1\n\tblocks: 2"),
        ("in 'options:\\xa0a: 1: 2'", "options:\xa0a: 1: 2".encode()),
        ("its metadata section is missing", whole[: whole.index(b"connections")]),
        ("size limit of 4 MiB", whole + b"\n" * 2**22),
        ("no variable fs", whole, "--samp-rate", "fs"),
        ("a number above 0", whole, "--samp-rate", "-5"),
    ]:
        new, message = migrate(old, *flags)
        assert new is None
        assert cause in message


@pytest.mark.parametrize(
    ("first", "step"),
    [
        ("[1, 1]", "[{0}, {0}, {0}, {0}]"),
        ("{k: 1}", "{{<<: [{0}, {0}]}}"),
        ("x" * 10_000, "[{0}]"),
        ("[*a0]", "1"),
    ],
    ids=["lists", "merges", "text", "itself"],
)
def test_aliases_that_multiply_are_refused(flowgraph, migrate, first, step):
    steps = "".join(f"a{n + 1}: &a{n + 1} {step.format(f'*a{n}')}\n" for n in range(60))
    whole = document.as_text(flowgraph(FLAT, fDTs="HERE")).replace("HERE", "*a60")
    new, message = migrate(f"a0: &a0 {first}\n{steps}{whole}".encode())
    assert new is None
    assert "aliases such as *a" in message


def test_an_ordinary_alias_is_read(flowgraph, migrate):
    old = flowgraph(FLAT)
    expected, _ = migrate(old)
    old["blocks"][1]["states"] = old["blocks"][0]["states"]
    assert "*id001" in yaml.safe_dump(old)
    assert migrate(old)[0] == expected


def as_xml(old, head="<?xml version='1.0' encoding='utf-8'?>\n<?grc format='1'?>"):
    """As GNU Radio 3.7 saved it."""

    def tags(**values):
        return "".join(f"<{key}>{escape(str(value))}</{key}>" for key, value in values.items())

    lines = [head, "<flow_graph>"]
    for block in [old["options"], *old["blocks"]]:
        place = {"_coordinate": tuple(block["states"]["coordinate"]), "_enabled": 1}
        values = {"id": block.get("name"), **block["parameters"], **place}
        lines += ["<block>", tags(key=block.get("id", "options"))]
        lines += [f"<param>{tags(key=key, value=value)}</param>" for key, value in values.items()]
        lines.append("</block>")
    for source, out, sink, into in old["connections"]:
        ends = tags(source_block_id=source, sink_block_id=sink, source_key=out, sink_key=into)
        lines.append(f"<connection>{ends}</connection>")
    return "\n".join([*lines, "</flow_graph>"])


@pytest.mark.parametrize("kind", [FLAT, SELECTIVE, "selective_fading_model2", DYNAMIC])
@pytest.mark.parametrize(
    ("head", "encoding"),
    [
        ("<?xml version='1.0' encoding='utf-8'?>\n<?grc format='1' created='3.7.13'?>", "utf-8"),
        ("<?xml version='1.0' encoding='ASCII'?>", "utf-16"),
    ],
    ids=["3.7.13", "older"],
)
def test_xml_gives_what_yaml_gives(flowgraph, migrate, kind, head, encoding):
    old = flowgraph(kind, {"samp_rate": "1e6", "nconnections": "1 < 2"}, LOS="True", comment="é")
    (new, report), (twin, twin_report) = migrate(as_xml(old, head).encode(encoding)), migrate(old)
    assert (new["blocks"], new["connections"]) == (twin["blocks"], twin["connections"])
    assert new["options"]["parameters"] == twin["options"]["parameters"]
    assert report == twin_report


def test_a_broken_block_that_is_disabled_stays(flowgraph, migrate):
    old = flowgraph(FLAT, fDTs="")
    old["blocks"][-1]["states"]["state"] = "disabled"
    new, report = migrate(old)
    assert new == old
    assert "fader is disabled and stays as it is" in report


def test_it_never_writes_over_its_input(flowgraph, tmp_path):
    source, link = tmp_path / "a.grc", tmp_path / "b.grc"
    source.write_text(text := yaml.safe_dump(flowgraph(FLAT)))
    link.symlink_to(source)
    assert cli.main(["migrate", str(link), str(source)]) == 1
    assert source.read_text() == text


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data(), slip=st.sampled_from(["", "x: 1", "- 1", "  id: []", "    seed: {}"]))
def test_a_damaged_line_gives_a_flowgraph_or_a_plain_refusal(flowgraph, migrate, data, slip):
    lines = document.as_text(flowgraph(DYNAMIC, seed="1")).split("\n")
    lines[data.draw(st.integers(0, len(lines) - 1))] = slip
    new, printed = migrate("\n".join(lines).encode())
    assert "GR_FADING_TRACEBACK" not in printed
    assert new is not None or "old.grc" in printed


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data(), spelt=st.sampled_from([document.as_text, as_xml]))
def test_damaged_bytes_give_a_flowgraph_or_a_plain_refusal(
    flowgraph, migrate, damaged, data, spelt
):
    new, printed = migrate(damaged(data, spelt(flowgraph(DYNAMIC, seed="1", delays="0, 2"))))
    assert "GR_FADING_TRACEBACK" not in printed
    assert new is not None or "old.grc" in printed


@settings(max_examples=300)
@given(
    st.lists(st.sampled_from([*"()[],/-*#\n\r\f 'éa1k", "1e999", ":=", "2j"]), max_size=9),
    st.sampled_from([1, 1, 1, 300, 3000]),
)
def test_any_text_is_an_expression_or_is_refused(parts, times):
    try:
        parsed = Expression("".join(parts) * times + "1" * (times > 1))
    except ParameterError:
        return
    assert Expression(parsed.operand).names == parsed.names
    assert all(Expression(text).names <= parsed.names for text in parsed.divisors)
    assert parsed.numbers is None or not parsed.names
