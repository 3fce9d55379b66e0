// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"
#include "engine/engine.h"
#include <gnuradio/fading/channel_block.h>

namespace py = pybind11;

PYBIND11_MODULE(_native, module)
{
    using namespace gr::fading;

    // The block's base classes must be registered first.
    py::module_::import("gnuradio.gr");
    bindings::bind_spec(module);
    bindings::bind_engine(module);

    py::class_<channel_block,
               gr::sync_interpolator,
               gr::sync_block,
               gr::block,
               gr::basic_block,
               channel_block::sptr>(module, "ChannelBlock")
        .def(py::init([](const dsp::channel_spec& spec,
                         const std::string& name,
                         bool move_tags,
                         bool live,
                         std::int64_t gains_every) {
            return channel_block::make(std::make_shared<dsp::channel_spec>(spec),
                                       { name, move_tags, live, gains_every });
        }))
        .def_property_readonly("_engine", &channel_block::engine);

    module.attr("VERSION") = GR_FADING_VERSION;
    module.def("load_spec", [](const std::string& path) { return *load_spec(path); });
    module.def("levels", [](const bindings::array<dsp::complex>& samples) {
        const dsp::levels found =
            dsp::best_kernels().measure(samples.data(), static_cast<std::size_t>(samples.size()));
        return std::pair(found.energy, found.peak);
    });
    module.def("simd_targets", &dsp::simd_targets);
    module.def("use_simd_target", &dsp::use_simd_target);
}
