// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/fixed.h"
#include "spec/command.h"
#include <algorithm>
#include <vector>

namespace gr::fading::dsp {

//! One change of one parameter: a ramp, perhaps of no length, and then a steady value.
struct change {
    sample_time at = 0;
    sample_time ramp_samples = 0;
    double target = 0;
    bool scripted = false; //!< at equal times, the script goes first and a live command wins
    std::uint64_t serial = 0;
    double snr_db = none_db; //!< of a change of the noise, if its target follows from an SNR

    // The rest follows from the changes before this one.
    double from = 0;
    sample_time ramp_end = 0;
    sample_time steady_since = 0; //!< earlier than `at` if this change alters nothing
    std::uint64_t law = 0;        //!< the serial of the last change that altered something
    fixed cycles;                 //!< a frequency's integral up to `at`
    fixed first_step;             //!< its cycles per sample at `from`
    fixed last_step;              //!< and at `target`
};

//! A time over which one parameter follows one formula. It is valid until the schedule changes.
struct stretch {
    const change* cause;
    parameter which;
    sample_time start;
    sample_time end;
    bool ramping;

    // These take no notice of later changes, so no sample depends on what is queued after it.
    double value_at(sample_time time) const;
    fixed cycles_at(sample_time time) const;

    bool stays_at(double value) const { return !ramping && cause->target == value; }

    //! Ramps to or from none are linear in amplitude; all others in the parameter's own unit.
    bool ramps_in_amplitude() const { return cause->from == none_db || cause->target == none_db; }
};

//! The amplitudes of a direct ray and of the fading beside it; their powers add to one.
double direct_amplitude(double k_db);
double diffuse_amplitude(double k_db);

inline double amplitude_from_db(double level_db) { return std::pow(10.0, level_db / 20); }

//! How a parameter's value maps to cycles: value / reference * hz_at_reference / samp_rate.
struct clock_scale {
    double samp_rate = 1;
    double reference = 1;
    double hz_at_reference = 0; //!< 0 for a parameter that is no frequency
};

//! The past and queued changes of one parameter. It allocates only in make_room.
class schedule
{
public:
    static constexpr std::size_t max_queued = 4096;
    //! A gain can depend on this many changes before the one in force.
    static constexpr std::size_t lead_in = 4096;

    schedule(parameter which, change first, clock_scale scale);

    //! For at least so many more changes, or for as many as it ever holds.
    void make_room(std::size_t changes);

    std::size_t queued_after(sample_time now) const;

    //! Needs next.at >= now, and room in the queue if it is later.
    void add(sample_time now, change next);

    //! Gives each change from time `first` on the target that `target_of(change)` returns.
    template <typename Target>
    void retarget(sample_time first, Target target_of)
    {
        for (auto index = std::max<std::size_t>(count_up_to(first - 1), 1);
             index < d_changes.size();
             ++index) {
            d_changes[index].target = target_of(d_changes[index]);
            derive(index);
        }
    }

    //! Needs time >= oldest().
    stretch at(sample_time time) const;

    //! The earliest time that is still remembered.
    sample_time oldest() const { return d_changes.front().at; }
    sample_time oldest_with_lead_in() const;

    const std::vector<change>& changes() const { return d_changes; }
    void restore(const std::vector<change>& changes);

private:
    std::size_t count_up_to(sample_time time) const;
    //! Thins out the first `past` changes, and returns how many went.
    std::size_t forget(std::size_t past);
    fixed step_at(double value) const;
    void derive(std::size_t index);

    parameter d_which;
    clock_scale d_scale;
    std::vector<change> d_changes;
    std::uint64_t d_serial = 0;
};

} // namespace gr::fading::dsp
