// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

namespace gr::fading::dsp {

//! A bad argument, which Python raises as a ParameterError. The wording marks arguments as <name>.
struct refusal : std::invalid_argument {
    refusal(std::string_view argument, const std::string& marked)
        : std::invalid_argument(unmarked(marked)), name(argument), wording(marked)
    {
    }

    refusal(std::string_view argument, const std::string& valid, const std::string& got)
        : refusal(argument, "<" + std::string(argument) + "> must be " + valid + ", got " + got)
    {
    }

    std::string name;
    std::string wording;

private:
    static std::string unmarked(std::string text)
    {
        const auto is_mark = [](char letter) { return letter == '<' || letter == '>'; };
        text.erase(std::remove_if(text.begin(), text.end(), is_mark), text.end());
        return text;
    }
};

} // namespace gr::fading::dsp
