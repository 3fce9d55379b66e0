// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/refusal.h"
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
    bindings::bind_network(module);

    py::class_<channel_block,
               gr::sync_interpolator,
               gr::sync_block,
               gr::block,
               gr::basic_block,
               channel_block::sptr>(module, "ChannelBlock")
        .def(py::init([](const bindings::shared_spec& shared,
                         const std::string& name,
                         bool move_tags,
                         bool live,
                         std::int64_t gains_every,
                         bool is_sc16,
                         bool follow_time) {
            using format = channel_block::sample_format;
            const format type = is_sc16 ? format::sc16 : format::fc32;
            return channel_block::make(
                shared.spec, { name, move_tags, live, gains_every }, { type, follow_time });
        }));
    module.def("engine_of", [](channel_block& block) { return block.engine(); });

    py::register_local_exception_translator([](std::exception_ptr thrown) {
        try {
            std::rethrow_exception(std::move(thrown));
        } catch (const dsp::refusal& refusal) {
            bindings::asleep_at_exit([&] {
                const py::object kind =
                    py::module_::import("gnuradio.fading._base.checks").attr("ParameterError");
                PyErr_SetObject(kind.ptr(), kind(refusal.name, refusal.wording).ptr());
            });
        }
    });

    module.attr("VERSION") = GR_FADING_VERSION;
    module.def("load_spec",
               [](const std::string& path) { return bindings::shared_spec{ load_spec(path) }; });
    module.def("simd_targets", &dsp::simd_targets);
    module.def("use_simd_target", &dsp::use_simd_target);
}
