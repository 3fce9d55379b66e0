// SPDX-License-Identifier: GPL-3.0-or-later
#include "spec/spec_file.h"
#include <gnuradio/fading/channel_spec.h>
#include <filesystem>
#include <fstream>

namespace gr::fading {

channel_spec_sptr load_spec(const std::string& path)
{
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error || size > dsp::max_spec_bytes) {
        throw std::invalid_argument(path + ": " +
                                    (error ? error.message() : "a spec file is at most 1 GiB"));
    }
    std::string bytes(size, '\0');
    if (!std::ifstream(path, std::ios::binary).read(bytes.data(), dsp::as_time(size))) {
        throw std::invalid_argument(path + ": the file cannot be read");
    }
    try {
        return std::make_shared<dsp::channel_spec>(dsp::decode_spec(bytes));
    } catch (const std::invalid_argument& cause) {
        throw std::invalid_argument(path + ": " + cause.what());
    }
}

} // namespace gr::fading
