// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/engine.h"

#include "base/interrupt.h"
#include "live.h"
#include <chrono>

namespace gr::fading::bindings {
namespace {

using namespace dsp;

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

//! Starts again from the spec that it returns.
shared_spec redraw(engine& self, std::uint64_t seed, const std::vector<double>& ray_cycles)
{
    const engine::access stream = self.lock();
    stream->restart(std::make_shared<channel_spec>(stream->spec()->redrawn(seed, ray_cycles)));
    return { stream->spec() };
}

py::tuple save(engine& self)
{
    stream::state state;
    {
        const gil_release release;
        state = self.lock()->save();
    }
    return py::make_tuple(state.now, packed(state.changes), packed(state.inputs));
}

void restore(engine& self,
             sample_time now,
             const packed_changes& changes,
             const array<complex>& inputs)
{
    const stream::state state{ now, unpacked(changes), unpacked(inputs) };
    const gil_release release;
    self.lock()->restore(state);
}

} // namespace

void bind_engine(py::module_& module)
{
    check_interrupt = check_signals;
    bind_live<engine>(module, "Engine")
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
            "skip", [](engine& self, sample_time count) { self.skip(count); }, without_gil())
        .def("redraw", &redraw, without_gil())
        .def("process", &process)
        .def("save", &save)
        .def("restore", &restore);
}

} // namespace gr::fading::bindings
