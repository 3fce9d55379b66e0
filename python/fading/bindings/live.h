// SPDX-License-Identifier: GPL-3.0-or-later
// What Python can do with a channel's engine, and with each part of a network.
#pragma once

#include "bindings.h"
#include "control/timeline.h"

namespace gr::fading::bindings {

namespace py = pybind11;

// Whatever takes an engine's lock lets go of the GIL first: the stream may hold the lock for long.
using without_gil = py::call_guard<gil_release>;

template <typename Engine>
std::shared_ptr<const dsp::channel_spec> spec_of(Engine& self)
{
    const gil_release release;
    return self.lock()->spec();
}

template <typename Engine>
array<dsp::complex>
path_gains(Engine& self, dsp::sample_time start, std::size_t count, dsp::sample_time step)
{
    const auto spec = spec_of(self);
    array<dsp::complex> gains({ count, spec->paths.size(), spec->num_rx, spec->num_tx });
    dsp::complex* data = gains.mutable_data();
    {
        const gil_release release;
        self.make_probe().path_gains({ start, count, step }, data);
    }
    return gains;
}

template <typename Engine>
array<double>
path_delays(Engine& self, dsp::sample_time start, std::size_t count, dsp::sample_time step)
{
    array<double> delays_s({ count, spec_of(self)->paths.size() });
    double* data = delays_s.mutable_data();
    {
        const gil_release release;
        self.make_probe().path_delays({ start, count, step }, data);
    }
    return delays_s;
}

template <typename Engine>
array<double> values(Engine& self,
                     const std::string& name,
                     dsp::sample_time start,
                     std::size_t count,
                     dsp::sample_time step)
{
    array<double> result(static_cast<py::ssize_t>(count));
    double* data = result.mutable_data();
    {
        const gil_release release;
        self.make_probe().values(dsp::parameter_named(name), { start, count, step }, data);
    }
    return result;
}

template <typename Engine>
std::map<std::string_view, double> current_values(Engine& self)
{
    const auto stream = self.lock();
    std::map<std::string_view, double> result;
    for (std::size_t index = 0; index < dsp::num_parameters; ++index) {
        result[dsp::live_parameters[index].name] = stream->changes().value_at(index, stream->now());
    }
    return result;
}

template <typename Engine>
py::class_<Engine, std::shared_ptr<Engine>> bind_live(py::module_& module, const char* name)
{
    return py::class_<Engine, std::shared_ptr<Engine>>(module, name)
        .def(
            "now", [](Engine& self) { return self.lock()->now(); }, without_gil())
        .def("apply",
             [](Engine& self, const py::dict& fields) {
                 const dsp::command change = command_from(fields);
                 const gil_release release;
                 return self.lock()->apply(change);
             })
        .def("current_values", &current_values<Engine>, without_gil())
        .def("path_gains", &path_gains<Engine>)
        .def("path_delays", &path_delays<Engine>)
        .def("values", &values<Engine>);
}

// A saved state lasts one release, and every supported CPU lays a change out alike.
static_assert(std::is_trivially_copyable_v<dsp::change>);
using packed_changes = std::pair<std::vector<std::string>, std::vector<dsp::timeline::cursor>>;

inline py::tuple packed(const dsp::timeline::state& state)
{
    py::list changes;
    for (const auto& own : state.changes) {
        changes.append(
            py::bytes(reinterpret_cast<const char*>(own.data()), own.size() * sizeof(dsp::change)));
    }
    return py::make_tuple(changes, state.cursors);
}

inline dsp::timeline::state unpacked(const packed_changes& saved)
{
    dsp::timeline::state state{ {}, saved.second };
    for (const std::string& bytes : saved.first) {
        auto& own = state.changes.emplace_back(bytes.size() / sizeof(dsp::change));
        std::copy_n(
            bytes.data(), own.size() * sizeof(dsp::change), reinterpret_cast<char*>(own.data()));
    }
    return state;
}

inline array<dsp::complex> packed(const std::vector<dsp::complex>& samples)
{
    return array<dsp::complex>(dsp::as_time(samples.size()), samples.data());
}

inline std::vector<dsp::complex> unpacked(const array<dsp::complex>& samples)
{
    return { samples.data(), samples.data() + samples.size() };
}

} // namespace gr::fading::bindings
