// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include "spec/fields.h"
#include "spec/spec_file.h"
#include <algorithm>
#include <functional>

namespace py = pybind11;

namespace gr::fading::bindings {
namespace {

using namespace dsp;

//! Python's dicts, lists and arrays, as dsp::read needs them.
struct source {
    using wrong_type = py::cast_error;

    static bool is_none(py::handle node) { return node.is_none(); }

    template <typename Visit>
    static void each_item(py::handle node, Visit visit)
    {
        for (const py::handle item : node) {
            visit(item);
        }
    }

    template <typename Visit>
    static void each_entry(py::handle node, Visit visit)
    {
        for (const auto& [key, entry] : node.cast<py::dict>()) {
            visit(key.template cast<std::string>(), entry);
        }
    }

    template <typename T>
    static void get(py::handle node, T& value)
    {
        if constexpr (is_numbers<T>) {
            const auto numbers = as_array<typename T::value_type>(node);
            value.assign(numbers.data(), numbers.data() + numbers.size());
        } else {
            value = node.cast<T>();
        }
    }

    template <typename T>
    static void get(py::handle node, std::shared_ptr<const T>& table)
    {
        table = node.cast<std::shared_ptr<T>>();
    }

    static void get(py::handle node, matrix& value)
    {
        if (!node.is_none()) {
            std::tie(value.rows, value.columns) =
                node.attr("shape").cast<std::pair<std::size_t, std::size_t>>();
            get(node, value.values);
        }
    }
};

template <typename T>
T from_fields(py::handle fields)
{
    source python;
    T value;
    read(python, fields, value);
    return value;
}

} // namespace

command command_from(const py::dict& fields) { return from_fields<command>(fields); }

void bind_spec(py::module_& module)
{
    py::list names;
    for (const live_parameter& each : live_parameters) {
        names.append(each.name);
    }
    module.attr("PARAMETERS") = py::tuple(names);
    module.attr("LAST_TIME") = last_time;

    py::class_<shaping_filter, std::shared_ptr<shaping_filter>>(module, "ShapingFilter")
        .def(py::init([](const py::object& given) {
            const auto taps = as_array<complex>(given);
            shaping_filter filter;
            for (py::ssize_t tap = taps.size() - 1; tap >= 0; --tap) {
                filter.real.push_back(taps.data()[tap].real());
                filter.imag.push_back(taps.data()[tap].imag());
            }
            if (std::all_of(filter.imag.begin(), filter.imag.end(), std::logical_not())) {
                filter.imag.clear();
            }
            return filter;
        }));

    py::class_<track_table, std::shared_ptr<track_table>>(module, "TrackTable")
        .def(py::init([](const py::dict& fields) { return from_fields<track_table>(fields); }));

    py::class_<shared_spec>(module, "Spec")
        .def(py::init([](const py::dict& fields) {
            const auto spec = std::make_shared<channel_spec>(from_fields<channel_spec>(fields));
            spec->check();
            return shared_spec{ spec };
        }))
        .def("encode", [](const shared_spec& self) { return py::bytes(encode_spec(*self.spec)); })
        .def_property_readonly("memory",
                               [](const shared_spec& self) { return self.spec->memory(); });
}

} // namespace gr::fading::bindings
