// SPDX-License-Identifier: GPL-3.0-or-later
#include "spec/spec.h"

#include "bindings.h"
#include "engine/engine.h"
#include "spec/spec_file.h"

namespace py = pybind11;

namespace gr::fading::bindings {
namespace {

using namespace dsp;

template <typename T>
std::vector<T> to_vector(const array<T>& values)
{
    return { values.data(), values.data() + values.size() };
}

//! Binds a vector so that it is set from a numpy array in one copy.
template <typename Class, typename Owner, typename T>
void def_array(Class& bound, const char* name, std::vector<T> Owner::*member)
{
    bound.def_property(
        name,
        [member](const Owner& self) {
            return array<T>(static_cast<py::ssize_t>((self.*member).size()), (self.*member).data());
        },
        [member](Owner& self, const array<T>& values) { self.*member = to_vector(values); });
}

void bind_term(py::module_& module)
{
    py::class_<matrix>(module, "Matrix").def(py::init([](const array<complex>& values) {
        return matrix{ static_cast<std::size_t>(values.shape(0)),
                       static_cast<std::size_t>(values.shape(1)),
                       to_vector(values) };
    }));

    py::enum_<rician_role>(module, "RicianRole")
        .value("none", rician_role::none)
        .value("diffuse", rician_role::diffuse)
        .value("direct", rician_role::direct);

    py::class_<term_spec> term(module, "Term");
    term.def(py::init())
        .def_readwrite("rows", &term_spec::rows)
        .def_readwrite("columns", &term_spec::columns)
        .def_readwrite("left", &term_spec::left)
        .def_readwrite("right", &term_spec::right)
        .def_readwrite("weight", &term_spec::weight)
        .def_readwrite("role", &term_spec::role)
        .def_readwrite("follows_doppler", &term_spec::follows_doppler)
        .def_readwrite("fastest_hz", &term_spec::fastest_hz)
        .def_readwrite("filter", &term_spec::filter)
        .def_readwrite("rate_hz", &term_spec::rate_hz)
        .def_readwrite("centre_hz", &term_spec::centre_hz);
    def_array(term, "ray_hz", &term_spec::ray_hz);
    def_array(term, "ray_cycles", &term_spec::ray_cycles);
}

void bind_command(py::module_& module)
{
    py::class_<command>(module, "Command")
        .def(py::init([](const std::map<std::string, double>& values,
                         std::optional<sample_time> at_sample,
                         double ramp_s) {
            command change{ {}, at_sample, ramp_s };
            for (const auto& [name, value] : values) {
                change.values[parameter_named(name)] = value;
            }
            return change;
        }));

    py::class_<parameter_limits>(module, "Limits")
        .def_readwrite("samp_rate", &parameter_limits::samp_rate)
        .def_readwrite("max_doppler_hz", &parameter_limits::max_doppler_hz)
        .def_readwrite("max_delay_s", &parameter_limits::max_delay_s)
        .def_readwrite("has_k", &parameter_limits::has_k);
}

} // namespace

void bind_old_spec(py::module_& module)
{
    bind_term(module);
    bind_command(module);

    py::enum_<kernel_choice>(module, "Kernel")
        .value("cheapest", kernel_choice::cheapest)
        .value("direct", kernel_choice::direct)
        .value("fft", kernel_choice::fft);

    py::class_<channel_spec>(module, "Spec")
        .def(py::init())
        .def("add_path",
             [](channel_spec& spec,
                std::size_t first_tap,
                const array<float>& pulse,
                std::vector<term_spec> terms) {
                 spec.paths.push_back({ first_tap, to_vector(pulse), std::move(terms) });
             })
        .def("add_script",
             [](channel_spec& spec,
                std::vector<command> changes,
                sample_time origin,
                sample_time period) {
                 spec.scripts.push_back({ std::move(changes), origin, period });
             })
        .def("encode", [](const channel_spec& spec) { return py::bytes(encode_spec(spec)); })
        .def_readwrite("limits", &channel_spec::limits)
        .def_readwrite("num_tx", &channel_spec::num_tx)
        .def_readwrite("num_rx", &channel_spec::num_rx)
        .def_readwrite("reverse", &channel_spec::reverse)
        .def_readwrite("interpolation", &channel_spec::interpolation)
        .def_readwrite("latency", &channel_spec::latency)
        .def_readwrite("seed", &channel_spec::seed)
        .def_readwrite("start_sample", &channel_spec::start_sample)
        .def_readwrite("reference_doppler_hz", &channel_spec::reference_doppler_hz)
        .def_readwrite("delay_filters", &channel_spec::delay_filters)
        .def_readwrite("initial", &channel_spec::initial)
        .def_readwrite("threads", &channel_spec::threads)
        .def_readwrite("kernel", &channel_spec::kernel)
        .def_property_readonly("num_inputs", &channel_spec::num_inputs)
        .def_property_readonly("num_outputs", &channel_spec::num_outputs)
        .def_property_readonly("memory", &channel_spec::memory);

    py::class_<shared_spec>(module.attr("NewSpec")).def(py::init([](const channel_spec& spec) {
        return shared_spec{ std::make_shared<channel_spec>(spec) };
    }));
    py::implicitly_convertible<channel_spec, shared_spec>();
    py::class_<engine, std::shared_ptr<engine>>(module.attr("Engine"))
        .def(
            "apply",
            [](engine& self, const command& change) { return self.lock()->apply(change); },
            py::call_guard<py::gil_scoped_release>());
    module.attr("ChannelBlock").attr("_engine") =
        py::module_::import("builtins").attr("property")(module.attr("engine_of"));
}

} // namespace gr::fading::bindings
