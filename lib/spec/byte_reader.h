// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstring>
#include <stdexcept>
#include <string_view>

namespace gr::fading::dsp {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && sizeof(std::size_t) == 8,
              "numbers are stored as this machine holds them: little-endian, counts in 64 bits");

inline void require_whole(bool holds)
{
    if (!holds) {
        throw std::invalid_argument("the spec file is damaged");
    }
}

struct byte_reader {
    std::string_view take(std::size_t count)
    {
        require_whole(count <= rest.size());
        rest.remove_prefix(count);
        return { rest.data() - count, count };
    }

    template <typename T>
    T next()
    {
        T value;
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }

    std::string_view rest;
};

} // namespace gr::fading::dsp
