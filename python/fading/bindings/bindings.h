// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "gil.h"
#include "spec/spec.h"
#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace gr::fading::bindings {

template <typename T>
using array = pybind11::array_t<T, pybind11::array::c_style | pybind11::array::forcecast>;

//! numpy lets go of the GIL while it converts.
template <typename T>
array<T> as_array(pybind11::handle values)
{
    auto converted = asleep_at_exit([values] { return array<T>::ensure(values); });
    if (!converted) {
        throw pybind11::cast_error("an array of numbers is needed");
    }
    return converted;
}

//! pybind11 cannot hold a pointer to const.
struct shared_spec {
    std::shared_ptr<const dsp::channel_spec> spec;
};

dsp::command command_from(const pybind11::dict& fields);

void bind_spec(pybind11::module_& module);
void bind_engine(pybind11::module_& module);
void bind_network(pybind11::module_& module);

} // namespace gr::fading::bindings
