// SPDX-License-Identifier: GPL-3.0-or-later
#include "spec_file.h"

#include <boost/crc.hpp>
#include <algorithm>
#include <cstring>
#include <stdexcept>

namespace gr::fading::dsp {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && sizeof(std::size_t) == 8,
              "numbers are stored as this machine holds them: little-endian, counts in 64 bits");

constexpr std::string_view signature = "gr-fading spec\r\n";
// Stored files must open in every later release. Add a version for any change to the fields.
constexpr std::uint32_t format_version = 1;

[[noreturn]] void refuse_damaged() { throw std::invalid_argument("the spec file is damaged"); }

std::uint32_t checksum(std::string_view bytes)
{
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

// Each structure's fields are listed once, for both directions.

template <typename Archive>
void fields(Archive& archive, matrix& value)
{
    archive(value.rows, value.columns, value.values);
}

template <typename Archive>
void fields(Archive& archive, shaping_filter& value)
{
    archive(value.real, value.imag);
}

template <typename Archive>
void fields(Archive& archive, term_spec& term)
{
    archive(term.rows, term.columns, term.left, term.right, term.weight, term.role);
    archive(term.follows_doppler, term.fastest_hz, term.filter, term.rate_hz, term.centre_hz);
    archive(term.ray_hz, term.ray_cycles);
}

template <typename Archive>
void fields(Archive& archive, path_spec& path)
{
    archive(path.first_tap, path.pulse, path.terms);
}

template <typename Archive>
void fields(Archive& archive, command& change)
{
    for (auto& value : change.values) {
        archive(value);
    }
    archive(change.at_sample, change.ramp_s);
}

template <typename Archive>
void fields(Archive& archive, script_spec& script)
{
    archive(script.changes, script.origin, script.period);
}

template <typename Archive>
void fields(Archive& archive, channel_spec& spec)
{
    parameter_limits& limits = spec.limits;
    archive(limits.samp_rate, limits.max_doppler_hz, limits.max_delay_s, limits.has_k);
    archive(spec.num_tx, spec.num_rx, spec.reverse, spec.interpolation, spec.latency, spec.seed);
    archive(spec.start_sample, spec.paths, spec.reference_doppler_hz, spec.delay_filters);
    for (double& value : spec.initial) {
        archive(value);
    }
    archive(spec.scripts, spec.threads);
}

template <typename T>
constexpr bool is_number =
    std::is_arithmetic_v<T> || std::is_enum_v<T> || std::is_same_v<T, complex>;

class writer
{
public:
    template <typename... Values>
    void operator()(Values&&... values)
    {
        (put(values), ...);
    }

    std::string bytes{ signature };

private:
    template <typename T>
    void put(T& value)
    {
        if constexpr (is_number<std::remove_const_t<T>>) {
            bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
        } else {
            fields(*this, value);
        }
    }

    template <typename T, typename Allocator>
    void put(std::vector<T, Allocator>& items)
    {
        (*this)(items.size());
        for (T& item : items) {
            put(item);
        }
    }

    template <typename T>
    void put(std::optional<T>& value)
    {
        (*this)(value.has_value(), value.value_or(T{}));
    }

    //! 0 for none, or else the filter's number from 1; the filter follows its first mention.
    void put(std::shared_ptr<const shaping_filter>& filter)
    {
        const auto known = std::find(d_filters.begin(), d_filters.end(), filter.get());
        (*this)(static_cast<std::size_t>(known - d_filters.begin()));
        if (known == d_filters.end()) {
            d_filters.push_back(filter.get());
            (*this)(shaping_filter(*filter));
        }
    }

    std::vector<const shaping_filter*> d_filters{ nullptr };
};

class reader
{
public:
    explicit reader(std::string_view bytes) : rest(bytes) {}

    template <typename... Values>
    void operator()(Values&... values)
    {
        (get(values), ...);
    }

    template <typename T>
    T next()
    {
        T value{};
        get(value);
        return value;
    }

    std::string_view rest;

private:
    template <typename T>
    void get(T& value)
    {
        if constexpr (is_number<T>) {
            if (rest.size() < sizeof value) {
                refuse_damaged();
            }
            std::memcpy(&value, rest.data(), sizeof value);
            rest.remove_prefix(sizeof value);
        } else {
            fields(*this, value);
        }
    }

    void get(bool& value) { value = next<std::uint8_t>() != 0; }

    //! Grows as it reads, so a wrong count runs out of bytes before it runs out of memory.
    template <typename T, typename Allocator>
    void get(std::vector<T, Allocator>& items)
    {
        for (auto count = next<std::size_t>(); count > 0; --count) {
            items.push_back(next<T>());
        }
    }

    template <typename T>
    void get(std::optional<T>& value)
    {
        const auto present = next<bool>();
        const auto content = next<T>();
        value = present ? std::optional(content) : std::nullopt;
    }

    void get(std::shared_ptr<const shaping_filter>& filter)
    {
        const auto number = next<std::size_t>();
        if (number == d_filters.size()) {
            d_filters.push_back(std::make_shared<shaping_filter>(next<shaping_filter>()));
        } else if (number > d_filters.size()) {
            refuse_damaged();
        }
        filter = d_filters[number];
    }

    std::vector<std::shared_ptr<const shaping_filter>> d_filters{ nullptr };
};

} // namespace

std::string encode_spec(const channel_spec& spec)
{
    writer file;
    file(format_version, channel_spec(spec));
    file(checksum(file.bytes));
    return std::move(file.bytes);
}

channel_spec decode_spec(std::string_view bytes)
{
    if (bytes.substr(0, signature.size()) != signature) {
        throw std::invalid_argument("this is not a spec file; save_spec in Python writes one");
    }
    reader file(bytes.substr(signature.size()));
    const auto version = file.next<std::uint32_t>();
    const std::size_t body = bytes.size() - sizeof(std::uint32_t);
    if (reader(bytes.substr(body)).next<std::uint32_t>() != checksum(bytes.substr(0, body))) {
        refuse_damaged();
    }
    if (version != format_version) {
        throw std::invalid_argument("the spec file has format version " + std::to_string(version) +
                                    ", which needs a newer release of gr-fading");
    }
    auto spec = file.next<channel_spec>();
    if (file.rest.size() != sizeof(std::uint32_t)) {
        refuse_damaged();
    }
    spec.check();
    return spec;
}

} // namespace gr::fading::dsp
