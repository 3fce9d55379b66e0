// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/engine.h"

#include "base/interrupt.h"
#include "bindings.h"
#include <chrono>

namespace py = pybind11;

namespace gr::fading::bindings {
namespace {

using namespace dsp;

// Whatever takes the engine's lock lets go of the GIL first: the stream may hold the lock for long.
using without_gil = py::call_guard<gil_release>;

//! Runs Python's signal handlers, but seldom, since it may have to wait for the GIL.
void check_signals()
{
    using clock = std::chrono::steady_clock;
    static thread_local clock::time_point due;
    if (clock::now() < due || PyGILState_GetThisThreadState() == nullptr) {
        return;
    }
    const PyGILState_STATE before = asleep_at_exit(PyGILState_Ensure);
    const auto raised =
        PyErr_CheckSignals() != 0 ? std::make_exception_ptr(py::error_already_set()) : nullptr;
    PyGILState_Release(before);
    due = clock::now() + std::chrono::milliseconds(100);
    if (raised) {
        std::rethrow_exception(raised);
    }
}

std::shared_ptr<const channel_spec> spec_of(engine& self)
{
    const gil_release release;
    return self.lock()->spec();
}

//! Returns the outputs, and how many samples counted as zero.
std::pair<array<complex>, std::size_t> process(engine& self, const array<complex>& samples)
{
    const auto spec = spec_of(self);
    if (samples.ndim() != 2 || static_cast<std::size_t>(samples.shape(0)) != spec->num_inputs()) {
        throw std::invalid_argument("the samples need a row for each input");
    }
    const auto length = static_cast<std::size_t>(samples.shape(1));
    const std::size_t count = length * spec->interpolation;
    array<complex> result({ spec->num_outputs(), count });
    std::vector<const complex*> inputs(spec->num_inputs());
    std::vector<complex*> outputs(spec->num_outputs());
    for (std::size_t input = 0; input < inputs.size(); ++input) {
        inputs[input] = samples.data() + input * length;
    }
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

array<complex> path_gains(engine& self, sample_time start, std::size_t count, sample_time step)
{
    const auto spec = spec_of(self);
    array<complex> gains({ count, spec->paths.size(), spec->num_rx, spec->num_tx });
    complex* data = gains.mutable_data();
    {
        const gil_release release;
        self.make_probe().path_gains({ start, count, step }, data);
    }
    return gains;
}

array<double> path_delays(engine& self, sample_time start, std::size_t count, sample_time step)
{
    array<double> delays_s({ count, spec_of(self)->paths.size() });
    double* data = delays_s.mutable_data();
    {
        const gil_release release;
        self.make_probe().path_delays({ start, count, step }, data);
    }
    return delays_s;
}

array<double> values(
    engine& self, const std::string& name, sample_time start, std::size_t count, sample_time step)
{
    array<double> result(static_cast<py::ssize_t>(count));
    double* data = result.mutable_data();
    {
        const gil_release release;
        self.make_probe().values(parameter_named(name), { start, count, step }, data);
    }
    return result;
}

std::map<std::string_view, double> current_values(engine& self)
{
    const engine::access stream = self.lock();
    std::map<std::string_view, double> result;
    for (std::size_t index = 0; index < num_parameters; ++index) {
        result[live_parameters[index].name] = stream->changes().value_at(index, stream->now());
    }
    return result;
}

// A saved state lasts one release, and every supported CPU lays a change out alike.
static_assert(std::is_trivially_copyable_v<change>);
using saved_changes = std::vector<array<std::uint8_t>>;

py::tuple save(engine& self)
{
    stream::state state;
    {
        const gil_release release;
        state = self.lock()->save();
    }
    saved_changes changes;
    for (const auto& own : state.changes.changes) {
        changes.emplace_back(as_time(own.size() * sizeof(change)),
                             reinterpret_cast<const std::uint8_t*>(own.data()));
    }
    const array<complex> inputs(as_time(state.inputs.size()), state.inputs.data());
    return py::make_tuple(state.now, changes, state.changes.cursors, inputs);
}

void restore(engine& self,
             sample_time now,
             const saved_changes& changes,
             const std::vector<timeline::cursor>& cursors,
             const array<complex>& inputs)
{
    stream::state state{ now, { {}, cursors }, { inputs.data(), inputs.data() + inputs.size() } };
    for (const auto& bytes : changes) {
        auto& own = state.changes.changes.emplace_back();
        own.resize(static_cast<std::size_t>(bytes.size()) / sizeof(change));
        std::copy_n(
            bytes.data(), own.size() * sizeof(change), reinterpret_cast<std::uint8_t*>(own.data()));
    }
    const gil_release release;
    self.lock()->restore(state);
}

} // namespace

void bind_engine(py::module_& module)
{
    check_interrupt = check_signals;
    py::class_<engine, std::shared_ptr<engine>>(module, "Engine")
        .def(py::init([](const shared_spec& shared) {
            const gil_release release;
            return std::make_shared<engine>(shared.spec);
        }))
        .def(
            "restart",
            [](engine& self, const shared_spec& shared, bool keep_time) {
                self.restart(shared.spec, keep_time);
            },
            py::arg("spec"),
            py::arg("keep_time") = false,
            without_gil())
        .def(
            "now", [](engine& self) { return self.lock()->now(); }, without_gil())
        .def(
            "skip", [](engine& self, sample_time count) { self.skip(count); }, without_gil())
        .def("apply",
             [](engine& self, const py::dict& fields) {
                 const command change = command_from(fields);
                 const gil_release release;
                 return self.lock()->apply(change);
             })
        .def("current_values", &current_values, without_gil())
        .def("process", &process)
        .def("path_gains", &path_gains)
        .def("path_delays", &path_delays)
        .def("values", &values)
        .def("save", &save)
        .def("restore", &restore);
}

} // namespace gr::fading::bindings
