// SPDX-License-Identifier: GPL-3.0-or-later
#include "messages.h"

#include <cmath>
#include <locale>
#include <map>
#include <stdexcept>

namespace gr::fading {
namespace {

// Commands are read on the stream's thread, so no message may take long, however large it is.
constexpr std::size_t most_entries = 256;
constexpr std::size_t longest_name = 4096;
constexpr std::size_t most_shown = 80;

//! Takes the number of a value's parts from `room`, for as long as they fit.
bool fits(const pmt::pmt_t& value, std::size_t& room)
{
    const bool has_items = pmt::is_tuple(value) || pmt::is_vector(value);
    const std::size_t parts =
        1 + (has_items || pmt::is_uniform_vector(value) ? pmt::length(value) : 0);
    if (parts > room) {
        return false;
    }
    room -= parts;
    for (std::size_t i = 0; has_items && i + 1 < parts; ++i) {
        if (!fits(pmt::is_tuple(value) ? pmt::tuple_ref(value, i) : pmt::vector_ref(value, i),
                  room)) {
            return false;
        }
    }
    return !pmt::is_pair(value) || (fits(pmt::car(value), room) && fits(pmt::cdr(value), room));
}

[[noreturn]] void refuse(const std::string& name, const char* valid, const pmt::pmt_t& value)
{
    std::size_t room = most_shown;
    throw std::invalid_argument(
        name + " must be " + valid + ", got " +
        (fits(value, room) ? pmt::write_string(value).substr(0, most_shown) : "a large PMT"));
}

double number(const std::string& name, const pmt::pmt_t& value)
{
    // The symbol "3" prints just as the number does.
    if (pmt::is_symbol(value)) {
        refuse(name, "a finite number, and not text", value);
    }
    if (pmt::is_uint64(value)) {
        return static_cast<double>(pmt::to_uint64(value));
    }
    if (!(pmt::is_real(value) || pmt::is_integer(value)) || !std::isfinite(pmt::to_double(value))) {
        refuse(name, "a finite number", value);
    }
    return pmt::to_double(value);
}

dsp::sample_time sample_number(const std::string& name, const pmt::pmt_t& value)
{
    const double rough = number(name, value);
    if (rough < 0 || rough > static_cast<double>(dsp::last_time) || rough != std::floor(rough)) {
        refuse(name, "a whole number from 0 to 2^61", value);
    }
    return pmt::is_real(value) ? static_cast<dsp::sample_time>(rough)
                               : static_cast<dsp::sample_time>(pmt::to_uint64(value));
}

//! What tells profiles' names apart, as in Python: neither case nor punctuation.
std::string name_key(const std::string& name)
{
    std::string key;
    for (const char letter : name) {
        if (std::isalnum(letter, std::locale::classic()) || (letter & 0x80) != 0) {
            key += std::tolower(letter, std::locale::classic());
        }
    }
    return key;
}

//! The place of a profile in the list.
double profile_named(const pmt::pmt_t& value, const std::vector<std::string>& names)
{
    const std::string wanted = name_key(pmt::symbol_to_string(value).substr(0, longest_name));
    std::string valid = "a place in the channel's list of profiles";
    for (std::size_t place = 0; place < names.size(); ++place) {
        if (name_key(names[place]) == wanted) {
            return static_cast<double>(place);
        }
        valid += (place == 0 ? ", or one of " : ", ") + names[place];
    }
    refuse("profile", valid.c_str(), value);
}

void read_entry(const pmt::pmt_t& key,
                const pmt::pmt_t& value,
                const dsp::parameter_limits& limits,
                dsp::command& command)
{
    if (!pmt::is_symbol(key)) {
        refuse("a command's key", "a symbol", key);
    }
    const std::string name = pmt::symbol_to_string(key);
    const bool none = pmt::is_null(value) || pmt::eq(value, pmt::mp("none"));
    if (name == "at_sample") {
        command.at_sample = none ? std::nullopt : std::optional(sample_number(name, value));
    } else if (name == "ramp_s") {
        command.ramp_s = number(name, value);
    } else if (name == "profile" && pmt::is_symbol(value)) {
        command.values[dsp::chosen_profile] = profile_named(value, limits.profile_names);
    } else {
        const dsp::parameter which = dsp::parameter_named(name);
        const dsp::live_parameter& row = dsp::live_parameters[which];
        if (row.is_switch && pmt::is_bool(value)) {
            command.values[which] = pmt::to_bool(value) ? 1 : 0;
        } else if (row.is_switch && !pmt::is_number(value) && !pmt::is_uint64(value)) {
            refuse(name, "a PMT bool, 0 or 1", value);
        } else {
            command.values[which] = none && row.may_be_none ? dsp::none_db : number(name, value);
        }
    }
}

std::string node_name(const std::string& key, const pmt::pmt_t& value)
{
    if (!pmt::is_symbol(value)) {
        refuse(key, "the name of a node", value);
    }
    return pmt::symbol_to_string(value);
}

//! Python's tuples and lists arrive as tuples and vectors.
std::array<std::string, 2> node_names(const pmt::pmt_t& value)
{
    const bool is_tuple = pmt::is_tuple(value);
    if (!(is_tuple || pmt::is_vector(value)) || pmt::length(value) != 2) {
        refuse("between", "a tuple of the names of two nodes", value);
    }
    const auto name = [&](std::size_t i) {
        return node_name("between",
                         is_tuple ? pmt::tuple_ref(value, i) : pmt::vector_ref(value, i));
    };
    return { name(0), name(1) };
}

std::vector<std::size_t> links_between(const dsp::network_spec& network,
                                       const std::array<std::string, 2>& names,
                                       bool both_ways)
{
    std::vector<std::size_t> found;
    for (std::size_t index = 0; index < network.links.size(); ++index) {
        const std::string& from = network.transmitters[network.links[index].transmitter].name;
        const std::string& to = network.receivers[network.links[index].receiver].name;
        if ((from == names[0] && to == names[1]) ||
            (both_ways && from == names[1] && to == names[0])) {
            found.push_back(index);
        }
    }
    if (found.empty()) {
        throw std::invalid_argument("no link runs from " + names[0].substr(0, most_shown) + " to " +
                                    names[1].substr(0, most_shown));
    }
    return found;
}

std::size_t receiver_named(const dsp::network_spec& network, const pmt::pmt_t& value)
{
    const std::string name = node_name("node", value);
    for (std::size_t index = 0; index < network.receivers.size(); ++index) {
        if (network.receivers[index].name == name) {
            return network.links.size() + index;
        }
    }
    refuse("node", "the name of a node that receives", value);
}

} // namespace

addressed_message address_from_pmt(const pmt::pmt_t& message, const dsp::network_spec& network)
{
    const char* const valid = "a dict with from and to, with between, or with node";
    std::map<std::string, pmt::pmt_t> address;
    pmt::pmt_t command = pmt::PMT_NIL;
    std::size_t entries = 0;
    for (pmt::pmt_t rest = message; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
        if (!pmt::is_pair(rest) || !pmt::is_pair(pmt::car(rest)) || ++entries > most_entries) {
            refuse("a network's command", valid, message);
        }
        const std::string key =
            pmt::is_symbol(pmt::caar(rest)) ? pmt::symbol_to_string(pmt::caar(rest)) : "";
        if (key == "from" || key == "to" || key == "between" || key == "node") {
            address[key] = pmt::cdar(rest);
        } else {
            command = pmt::cons(pmt::car(rest), command);
        }
    }
    if (address.size() == 2 && address.count("from") + address.count("to") == 2) {
        const std::array names{ node_name("from", address["from"]),
                                node_name("to", address["to"]) };
        return { links_between(network, names, false), command };
    }
    if (address.size() == 1 && address.count("between") == 1) {
        return { links_between(network, node_names(address["between"]), true), command };
    }
    if (address.size() != 1 || address.count("node") == 0) {
        refuse("a network's command", valid, message);
    }
    return { { receiver_named(network, address["node"]) }, command };
}

dsp::command command_from_pmt(const pmt::pmt_t& message, const dsp::parameter_limits& limits)
{
    dsp::command command;
    if (pmt::is_tuple(message) && pmt::length(message) == 2) {
        read_entry(pmt::tuple_ref(message, 0), pmt::tuple_ref(message, 1), limits, command);
    } else if (pmt::is_pair(message) && pmt::is_symbol(pmt::car(message))) {
        read_entry(pmt::car(message), pmt::cdr(message), limits, command);
    } else {
        // A dict is a list of pairs.
        std::size_t entries = 0;
        for (pmt::pmt_t rest = message; !pmt::is_null(rest); rest = pmt::cdr(rest)) {
            if (!pmt::is_pair(rest) || !pmt::is_pair(pmt::car(rest)) || ++entries > most_entries) {
                refuse("a command", "a dict or a (key, value) pair", message);
            }
            read_entry(pmt::caar(rest), pmt::cdar(rest), limits, command);
        }
    }
    return command;
}

pmt::pmt_t gains_to_pmt(const dsp::channel_spec& spec,
                        dsp::sample_time time,
                        const std::vector<dsp::complex>& gains)
{
    std::vector<dsp::complex> ordered;
    ordered.reserve(gains.size());
    for (std::size_t path = 0; path < spec.paths.size(); ++path) {
        for (std::size_t output = 0; output < spec.num_outputs(); ++output) {
            for (std::size_t input = 0; input < spec.num_inputs(); ++input) {
                ordered.push_back(gains[spec.gain_index(path, output, input)]);
            }
        }
    }
    const auto size = [](std::size_t count) { return pmt::from_long(static_cast<long>(count)); };
    pmt::pmt_t meta = pmt::make_dict();
    meta = pmt::dict_add(meta, pmt::mp("sample_index"), pmt::from_uint64(time));
    meta = pmt::dict_add(meta,
                         pmt::mp("shape"),
                         pmt::make_tuple(size(spec.paths.size()),
                                         size(spec.num_outputs()),
                                         size(spec.num_inputs())));
    return pmt::cons(meta, pmt::init_c32vector(ordered.size(), ordered));
}

} // namespace gr::fading
