// SPDX-License-Identifier: GPL-3.0-or-later
//
// Between its version and its CRC-32, a file of format 2 is one CBOR map of the fields in fields.h.
// An array of numbers is a byte string. A shared table is its place in the map's list "tables".
#include "spec_file.h"

#include "byte_reader.h"
#include "fields.h"
#include "format_1.h"
#include <boost/crc.hpp>
#include <nlohmann/json.hpp>
#include <any>
#include <utility>

namespace gr::fading::dsp {
namespace {

using nlohmann::json;

constexpr std::string_view signature = "gr-fading spec\r\n";
// Stored files must open in every later release. A new field needs no new version.
constexpr std::uint32_t format_version = 2;
constexpr int max_depth = 16;

std::uint32_t checksum(std::string_view bytes)
{
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

struct writer {
    //! Leaves out the fields that are as in `usual`.
    template <typename T>
    json tree(const T& value, const T& usual = {})
    {
        if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, std::string>) {
            return value;
        } else if constexpr (std::is_enum_v<T>) {
            return names_of(value).at(static_cast<std::size_t>(value));
        } else if constexpr (is_numbers<T>) {
            const auto* first = reinterpret_cast<const std::uint8_t*>(value.data());
            return json::binary({ first, first + value.size() * sizeof(typename T::value_type) });
        } else if constexpr (is_a<T, std::optional>) {
            return value ? tree(*value) : json();
        } else if constexpr (is_a<T, std::shared_ptr>) {
            if (value && places.count(value.get()) == 0) {
                tables.push_back(tree(*value));
                places[value.get()] = tables.size() - 1;
            }
            return value ? json(places[value.get()]) : json();
        } else if constexpr (is_a<T, std::vector>) {
            json items = json::array();
            for (const auto& item : value) {
                items.push_back(tree(item));
            }
            return items;
        } else {
            json entries = json::object();
            each_field<T>([&](std::string_view name, auto get) {
                if (json own = tree(get(value), get(usual)); own != tree(get(usual), get(usual))) {
                    entries[std::string(name)] = std::move(own);
                }
            });
            return entries;
        }
    }

    json tables = json::array();
    std::map<const void*, std::size_t> places;
};

struct source {
    using wrong_type = json::exception;

    static bool is_none(const json& node) { return node.is_null(); }

    template <typename Visit>
    static void each_item(const json& node, Visit visit)
    {
        for (const json& item : node.get_ref<const json::array_t&>()) {
            visit(item);
        }
    }

    template <typename Visit>
    static void each_entry(const json& node, Visit visit)
    {
        for (const auto& [key, entry] : node.get_ref<const json::object_t&>()) {
            visit(key, entry);
        }
    }

    template <typename T>
    void get(const json& node, T& value)
    {
        if constexpr (std::is_same_v<T, matrix>) {
            read_fields(*this, node, value);
        } else if constexpr (is_numbers<T>) {
            const auto& bytes = node.get_binary();
            value.resize(bytes.size() / sizeof value[0]);
            require_whole(value.size() * sizeof value[0] == bytes.size());
            std::copy(bytes.begin(), bytes.end(), reinterpret_cast<std::uint8_t*>(value.data()));
        } else {
            require_whole(!(std::is_integral_v<T> && node.is_number_float()));
            node.get_to(value);
        }
    }

    template <typename T>
    void get(const json& node, std::shared_ptr<const T>& table)
    {
        std::size_t place = 0;
        get(node, place);
        std::any& known = tables_read[place];
        if (known.type() != typeid(table)) {
            T fresh;
            read(*this, tables.at(place), fresh);
            known = std::make_shared<const T>(std::move(fresh));
        }
        table = std::any_cast<std::shared_ptr<const T>>(known);
    }

    json tables;
    std::map<std::size_t, std::any> tables_read{};
};

//! The library recurses without limit, and trusts lengths, so each item is measured beforehand.
void pass_over_item(byte_reader& bytes, int depth)
{
    const auto head = bytes.next<std::uint8_t>();
    const unsigned kind = head >> 5U;
    std::uint64_t size = head & 31U;
    require_whole(size < 28 && depth < max_depth);
    if (size >= 24) {
        for (const char byte : bytes.take(1U << (std::exchange(size, 0) - 24))) {
            size = size << 8U | static_cast<std::uint8_t>(byte);
        }
    }
    if (kind == 2 || kind == 3) { // bytes or text
        bytes.take(size);
    } else if (kind == 4 || kind == 5) { // a list, or a map's keys and values
        require_whole(size <= bytes.rest.size());
        for (size *= kind - 3; size > 0; --size) {
            pass_over_item(bytes, depth + 1);
        }
    }
}

channel_spec read_format_2(std::string_view body)
{
    byte_reader bytes{ body };
    pass_over_item(bytes, 0);
    json root = json::from_cbor(body, true, false);
    require_whole(root.is_object());
    source file{ std::move(root["tables"]) };
    root.erase("tables");
    channel_spec spec;
    try {
        read(file, root, spec);
    } catch (const unknown_name& lack) {
        throw std::invalid_argument(std::string("the spec file needs a newer release of ") +
                                    "gr-fading: " + lack.what());
    }
    return spec;
}

} // namespace

std::string encode_spec(const channel_spec& spec)
{
    writer file;
    json root = file.tree(spec);
    root["tables"] = std::move(file.tables);
    std::string bytes(signature);
    const auto append = [&](std::uint32_t word) {
        bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
    };
    append(format_version);
    json::to_cbor(root, bytes);
    append(checksum(bytes));
    return bytes;
}

channel_spec decode_spec(std::string_view bytes)
{
    if (bytes.substr(0, signature.size()) != signature) {
        throw std::invalid_argument("this is not a spec file; save_spec in Python writes one");
    }
    byte_reader file{ bytes.substr(signature.size()) };
    const auto version = file.next<std::uint32_t>();
    const std::string_view body = file.take(file.rest.size() - sizeof(std::uint32_t));
    require_whole(file.next<std::uint32_t>() ==
                  checksum(bytes.substr(0, bytes.size() - sizeof(std::uint32_t))));
    if (version != 1 && version != format_version) {
        throw std::invalid_argument("the spec file has format version " + std::to_string(version) +
                                    ", which needs a newer release of gr-fading");
    }
    channel_spec spec = version == 1 ? read_format_1(body) : read_format_2(body);
    spec.check();
    return spec;
}

} // namespace gr::fading::dsp
