// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/fading/channel_spec.h>
#include <gnuradio/sync_interpolator.h>
#include <cstdint>
#include <optional>
#include <string>

namespace gr::fading {

namespace dsp {
class engine;
}

/*!
 * \brief Runs a channel on complex streams. Every block of this module is one of these.
 *
 * Each input item gives its outputs at once. Time is a count of output samples. Output r carries
 * the tags of input r, or of input 0 if there is none.
 */
class channel_block : virtual public gr::sync_interpolator
{
public:
    using sptr = std::shared_ptr<channel_block>;

    enum class sample_format {
        fc32, //!< gr_complex
        sc16, //!< 16-bit I then Q, where 32768 is 1.0. An output saturates, and logs it.
    };

    struct options {
        std::string name = "fading_channel";
        //! Tags follow the zero-delay path, instead of keeping their offsets.
        bool move_tags = false;
        //! Has the message ports "cmd", "gains" and "view", and obeys "fading_cmd" tags.
        bool live = true;
        //! The path gains go out on "gains" at each multiple of this time; 0 for never.
        std::int64_t gains_every = 0;
    };

    //! Apart from `options`, whose layout is fixed by the programs that are already compiled.
    struct stream_options {
        //! The items of every port.
        sample_format sample_type = sample_format::fc32;
        //! Skips the time of the samples that "rx_time" tags on input 0 show to be lost.
        bool follow_time = false;
    };

    static sptr
    make(const channel_spec_sptr& spec, const options& settings, const stream_options& streams);
    static sptr make(const channel_spec_sptr& spec, const options& settings);
    static sptr make(const channel_spec_sptr& spec) { return make(spec, options{}); }

    //! The output samples by which a path of zero delay lags the input.
    virtual std::int64_t latency() = 0;

    //! The time of the next output.
    virtual std::int64_t sample_index() = 0;

    /*!
     * Changes a live parameter; safe while running. A bad value throws std::invalid_argument.
     *
     * \param name a live option, such as doppler_hz, path_loss_db, snr_db or bypass (0 or 1)
     * \param value std::nullopt is no direct ray, or no noise
     * \param at_sample the next output, if left out or already past
     */
    virtual void set(const std::string& name,
                     std::optional<double> value,
                     std::optional<std::int64_t> at_sample = std::nullopt,
                     double ramp_s = 0) = 0;

    //! For the Python package; the engine's interface is private.
    virtual std::shared_ptr<dsp::engine> engine() = 0;
};

} // namespace gr::fading
