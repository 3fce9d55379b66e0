// SPDX-License-Identifier: GPL-3.0-or-later
//
// Format 1 has its fields in a fixed order, with no names. It is frozen: add nothing here.
#include "format_1.h"

#include "byte_reader.h"

namespace gr::fading::dsp {
namespace {

struct reader : byte_reader {
    template <typename... Values>
    void all(Values&... values)
    {
        (get(values), ...);
    }

    template <typename T>
    void get(T& value)
    {
        value = next<T>();
    }

    //! Grows as it reads, so a wrong count runs out of bytes before it runs out of memory.
    template <typename T, typename Allocator>
    void get(std::vector<T, Allocator>& items)
    {
        for (auto count = next<std::size_t>(); count > 0; --count) {
            get(items.emplace_back());
        }
    }

    template <typename T>
    void get(std::optional<T>& value)
    {
        const bool present = next<std::uint8_t>() != 0;
        const auto content = next<T>();
        value = present ? std::optional(content) : std::nullopt;
    }

    template <typename T>
    void get(per_parameter<T>& values)
    {
        all(values[doppler_hz], values[path_loss_db], values[k_db], values[noise_db]);
        all(values[frequency_offset_hz], values[delay_s]);
    }

    //! 0 for none, or else the filter's number from 1; the filter follows its first mention.
    void get(std::shared_ptr<const shaping_filter>& filter)
    {
        const auto number = next<std::size_t>();
        require_whole(number <= filters.size());
        if (number == filters.size()) {
            filters.push_back(std::make_shared<shaping_filter>());
            all(filters.back()->real, filters.back()->imag);
        }
        filter = filters[number];
    }

    void get(bool& value) { value = next<std::uint8_t>() != 0; }
    void get(matrix& value) { all(value.rows, value.columns, value.values); }
    void get(path_spec& path) { all(path.first_tap, path.pulse, path.terms); }
    void get(command& change) { all(change.values, change.at_sample, change.ramp_s); }
    void get(script_spec& script) { all(script.changes, script.origin, script.period); }

    void get(term_spec& term)
    {
        all(term.rows, term.columns, term.left, term.right, term.weight, term.role);
        all(term.follows_doppler, term.fastest_hz, term.filter, term.rate_hz, term.centre_hz);
        all(term.ray_hz, term.ray_cycles);
        require_whole(term.role <= rician_role::direct);
    }

    std::vector<std::shared_ptr<shaping_filter>> filters{ nullptr };
};

} // namespace

channel_spec read_format_1(std::string_view body)
{
    reader file{ { body } };
    channel_spec spec;
    parameter_limits& limits = spec.limits;
    file.all(limits.samp_rate, limits.max_doppler_hz, limits.max_delay_s, limits.has_k);
    file.all(spec.num_tx, spec.num_rx, spec.reverse, spec.interpolation, spec.latency, spec.seed);
    file.all(spec.start_sample, spec.paths, spec.reference_doppler_hz, spec.delay_filters);
    file.all(spec.initial, spec.scripts, spec.threads);
    require_whole(file.rest.empty());
    return spec;
}

} // namespace gr::fading::dsp
