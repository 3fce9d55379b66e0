// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/network_block.h"
#include "live.h"

namespace gr::fading::bindings {
namespace {

using namespace dsp;

using shared_network = std::shared_ptr<network_spec>;

shared_network
make_spec(const std::vector<std::pair<std::string, std::size_t>>& transmitters,
          const std::vector<std::pair<std::string, shared_spec>>& receivers,
          const std::vector<std::tuple<std::size_t, std::size_t, shared_spec>>& links,
          sample_time start_sample,
          std::size_t threads)
{
    auto spec = std::make_shared<network_spec>();
    for (const auto& [name, antennas] : transmitters) {
        spec->transmitters.push_back({ name, antennas });
    }
    for (const auto& [name, stage] : receivers) {
        spec->receivers.push_back({ name, stage.spec });
    }
    for (const auto& [transmitter, receiver, channel] : links) {
        spec->links.push_back({ transmitter, receiver, channel.spec });
    }
    spec->start_sample = start_sample;
    spec->threads = threads;
    spec->check();
    return spec;
}

//! Each transmitter has rows of `count` samples, or None if it is silent. Returns a row for each
//! output, and how many samples counted as zero.
std::pair<array<complex>, std::size_t>
process(network_engine& self, const std::vector<py::object>& samples, std::size_t count)
{
    std::shared_ptr<const network_spec> spec;
    {
        const gil_release release;
        spec = self.lock()->spec();
    }
    std::vector<array<complex>> given;
    std::vector<const complex*> inputs;
    for (const transmitter_spec& own : spec->transmitters) {
        const py::object& rows = samples.at(given.size());
        given.push_back(rows.is_none() ? array<complex>() : as_array<complex>(rows));
        if (!rows.is_none() &&
            (given.back().ndim() != 2 || given.back().shape(0) != as_time(own.antennas) ||
             given.back().shape(1) != as_time(count))) {
            throw std::invalid_argument("the samples need a whole row for each antenna");
        }
        for (std::size_t row = 0; row < own.antennas; ++row) {
            inputs.push_back(rows.is_none() ? nullptr : given.back().data() + row * count);
        }
    }
    array<complex> result({ spec->num_outputs(), count });
    std::vector<complex*> outputs(spec->num_outputs());
    for (std::size_t output = 0; output < outputs.size(); ++output) {
        outputs[output] = result.mutable_data() + output * count;
    }
    std::size_t bad = 0;
    {
        const gil_release release;
        bad = self.lock()->process(inputs.data(), outputs.data(), 0, count);
    }
    return { result, bad };
}

py::tuple save(network_engine& self)
{
    network_stream::state state;
    {
        const gil_release release;
        state = self.lock()->save();
    }
    py::list changes;
    for (const auto& each : state.changes) {
        changes.append(packed(each));
    }
    py::list inputs;
    for (const auto& each : state.inputs) {
        inputs.append(packed(each));
    }
    return py::make_tuple(state.now, changes, inputs);
}

void restore(network_engine& self,
             sample_time now,
             const std::vector<packed_changes>& changes,
             const std::vector<array<complex>>& inputs)
{
    network_stream::state state{ now, {}, {} };
    for (const auto& each : changes) {
        state.changes.push_back(unpacked(each));
    }
    for (const auto& each : inputs) {
        state.inputs.push_back(unpacked(each));
    }
    const gil_release release;
    self.lock()->restore(state);
}

} // namespace

void bind_network(py::module_& module)
{
    py::class_<network_spec, shared_network>(module, "NetworkSpec").def(py::init(&make_spec));

    py::class_<network_engine, std::shared_ptr<network_engine>>(module, "NetworkEngine")
        .def(py::init([](const shared_network& spec) {
            const gil_release release;
            return std::make_shared<network_engine>(spec);
        }))
        .def(
            "restart",
            [](network_engine& self, const shared_network& spec) { self.restart(spec); },
            without_gil())
        .def(
            "now", [](network_engine& self) { return self.lock()->now(); }, without_gil())
        .def(
            "skip",
            [](network_engine& self, sample_time count) { self.skip(count); },
            without_gil())
        .def("process", &process)
        .def("save", &save)
        .def("restore", &restore);

    bind_live<part_engine>(module, "PartEngine")
        .def(py::init<std::shared_ptr<network_engine>, std::size_t>());

    py::class_<network_block,
               gr::sync_block,
               gr::block,
               gr::basic_block,
               std::shared_ptr<network_block>>(module, "NetworkBlock")
        .def(py::init([](const std::shared_ptr<network_engine>& engine, std::size_t tag_delay) {
            return gnuradio::make_block_sptr<network_block>(engine, tag_delay);
        }));
}

} // namespace gr::fading::bindings
