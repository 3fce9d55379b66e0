// SPDX-License-Identifier: GPL-3.0-or-later
//
// The names of a spec's fields, for spec files and for Python's dicts. A file leaves out a field
// that is at its default, so a released field can change neither its name nor its default.
#pragma once

#include "spec.h"
#include <algorithm>
#include <stdexcept>

namespace gr::fading::dsp {

#define FIELD(name)                                                                                \
    visit(                                                                                         \
        #name, [](auto& owner) -> auto& { return owner.name; })

//! Calls visit(name, get) for each field, where get(owner) is a reference to that field.
template <typename T, typename Visit>
void each_field(Visit visit)
{
    // clang-format off
    if constexpr (std::is_same_v<T, matrix>) {
        FIELD(rows); FIELD(columns); FIELD(values);
    } else if constexpr (std::is_same_v<T, shaping_filter>) {
        FIELD(real); FIELD(imag);
    } else if constexpr (std::is_same_v<T, track_table>) {
        FIELD(times_s); FIELD(slots); FIELD(width); FIELD(gains); FIELD(gain_slopes);
        FIELD(delays_s); FIELD(delay_slopes); FIELD(carrier_hz); FIELD(loop); FIELD(piece_rows);
        FIELD(piece_hz); FIELD(piece_jumps);
    } else if constexpr (std::is_same_v<T, track_slot>) {
        FIELD(table); FIELD(slot);
    } else if constexpr (std::is_same_v<T, source_spec>) {
        FIELD(rows); FIELD(columns); FIELD(follows_doppler); FIELD(fastest_hz); FIELD(filter);
        FIELD(rate_hz); FIELD(centre_hz); FIELD(ray_hz); FIELD(ray_cycles); FIELD(track);
        FIELD(deviation_db); FIELD(clock);
    } else if constexpr (std::is_same_v<T, term_spec>) {
        each_field<source_spec>(visit);
        FIELD(left); FIELD(right); FIELD(weight); FIELD(role); FIELD(factors);
    } else if constexpr (std::is_same_v<T, path_spec>) {
        FIELD(first_tap); FIELD(pulse); FIELD(terms); FIELD(delay_s); FIELD(delay_tracks);
        FIELD(reach);
    } else if constexpr (std::is_same_v<T, profile_spec>) {
        FIELD(first_path); FIELD(spread);
    } else if constexpr (std::is_same_v<T, command>) {
        FIELD(values); FIELD(at_sample); FIELD(ramp_s);
    } else if constexpr (std::is_same_v<T, script_spec>) {
        FIELD(changes); FIELD(origin); FIELD(period);
    } else if constexpr (std::is_same_v<T, parameter_limits>) {
        FIELD(samp_rate); FIELD(max_doppler_hz); FIELD(max_delay_s); FIELD(has_k);
        FIELD(profile_names);
        FIELD(zero_snr_noise_db);
    } else if constexpr (std::is_same_v<T, channel_spec>) {
        FIELD(limits); FIELD(num_tx); FIELD(num_rx); FIELD(reverse); FIELD(interpolation);
        FIELD(latency); FIELD(seed); FIELD(start_sample); FIELD(paths); FIELD(reference_doppler_hz);
        FIELD(delay_filters); FIELD(initial); FIELD(scripts); FIELD(threads); FIELD(kernel);
        FIELD(profiles); FIELD(factors); FIELD(last_snapshot); FIELD(pulse_filters);
        FIELD(level_db); FIELD(shadowing_mask);
    } else {
        static_assert(std::is_same_v<T, per_parameter<typename T::value_type>>);
        for (parameter which = 0; which < num_parameters; ++which) {
            visit(live_parameters[which].name, [which](auto& all) -> auto& { return all[which]; });
        }
    }
    // clang-format on
}

#undef FIELD

constexpr auto names_of(rician_role) { return std::array{ "none", "diffuse", "direct" }; }
constexpr auto names_of(kernel_choice)
{
    return std::array{ "cheapest", "direct", "fft", "paths", "faded_inputs" };
}

template <typename T, template <typename...> typename Kind>
inline constexpr bool is_a = false;
template <typename... Arguments, template <typename...> typename Kind>
inline constexpr bool is_a<Kind<Arguments...>, Kind> = true;

template <typename T>
inline constexpr bool is_numbers = false;
template <typename T, typename Allocator>
inline constexpr bool is_numbers<std::vector<T, Allocator>> =
    std::is_arithmetic_v<T> || std::is_same_v<T, complex>;

//! A field, live parameter or choice that this release does not have.
struct unknown_name : std::invalid_argument {
    unknown_name(const std::string& kind, const std::string& name)
        : std::invalid_argument("unknown " + kind + " '" + printable(name.substr(0, 80)) + "'")
    {
    }

    static std::string printable(std::string text)
    {
        std::replace_if(
            text.begin(), text.end(), [](char byte) { return byte < ' ' || byte > '~'; }, '?');
        return text;
    }
};

template <typename Source, typename Node, typename T>
void read_fields(Source& source, const Node& node, T& owner);

/*!
 * Reads a value from a tree of named fields. The source opens the tree's nodes with is_none,
 * each_item and each_entry, and its `get` reads numbers, text, arrays, matrices and shared tables.
 * It throws Source::wrong_type for a node of another kind.
 */
template <typename Source, typename Node, typename T>
void read(Source& source, const Node& node, T& value)
{
    if constexpr (std::is_arithmetic_v<T> || is_numbers<T> || std::is_same_v<T, matrix> ||
                  std::is_same_v<T, std::string> || is_a<T, std::shared_ptr>) {
        source.get(node, value);
    } else if constexpr (std::is_enum_v<T>) {
        std::string name;
        source.get(node, name);
        const auto names = names_of(value);
        const auto found = std::find(names.begin(), names.end(), name);
        if (found == names.end()) {
            throw unknown_name("choice", name);
        }
        value = static_cast<T>(found - names.begin());
    } else if constexpr (is_a<T, std::optional>) {
        if (!source.is_none(node)) {
            read(source, node, value.emplace());
        }
    } else if constexpr (is_a<T, std::vector>) {
        source.each_item(node, [&](const Node& item) { read(source, item, value.emplace_back()); });
    } else {
        read_fields(source, node, value);
    }
}

template <typename Source, typename Node, typename T>
void read_fields(Source& source, const Node& node, T& owner)
{
    source.each_entry(node, [&](const std::string& key, const Node& entry) {
        bool known = false;
        try {
            each_field<T>([&](std::string_view name, auto get) {
                if (name == key) {
                    known = true;
                    read(source, entry, get(owner));
                }
            });
        } catch (const typename Source::wrong_type&) {
            throw std::invalid_argument("the field '" + key + "' holds the wrong kind of value");
        }
        if (!known) {
            throw unknown_name("field", key);
        }
    });
}

} // namespace gr::fading::dsp
