// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "pace.h"
#include "schedule.h"

namespace gr::fading::dsp {

/*!
 * Evenly spaced knots, at which the faders are evaluated; gains run straight from each to the
 * next. A change of Doppler, K or profile starts a new grid at its own sample, and so does each
 * piece of a track.
 */
struct knot_grid {
    stretch doppler;
    stretch k;
    sample_time start;
    std::size_t spacing;    //!< samples, a power of two
    double cycles_per_knot; //!< of the fastest fader, at the most
    sample_time within;     //!< one of its samples

    const schedule* shares; //!< of each profile of a list, from 0 to 1
    std::uint64_t heard;    //!< a bit for each profile
    std::uint64_t shares_law;
    bool switching;

    bool hears(std::size_t profile) const { return (heard >> profile & 1U) != 0; }

    //! While switching. The squares of all profiles' amplitudes add up to one.
    double amplitude_of(std::size_t profile, sample_time time) const;

    //! Equal for equal grids, and unlike the grid itself it outlives changes to the timeline.
    using identity = std::array<std::uint64_t, 4>;
    identity id() const
    {
        return { static_cast<std::uint64_t>(start), doppler.cause->law, k.cause->law, shares_law };
    }
};

//! Every live parameter as a function of time: the scripts and live commands, merged.
class timeline
{
public:
    //! Taking in scripts never allocates. With room only as needed, a live command may.
    enum class room : std::uint8_t { for_all, as_needed };

    explicit timeline(const channel_spec& spec, room kept = room::for_all);

    const channel_spec& spec() const { return d_spec; }

    /*!
     * Takes in the scripts up to and including `now`, or the sample on which `most_changes` are
     * reached, and returns that time. Later times are not valid until taken in.
     */
    sample_time advance_to(sample_time now, sample_time most_changes = never);

    //! The same for a far time, in slices between which it can be interrupted.
    void seek(sample_time time);
    static constexpr sample_time changes_per_slice = 4096;

    //! A time by which no script has more than so many further changes, but for those on one
    //! sample.
    sample_time scripted_after(sample_time changes) const;

    //! Checks and adds a live command, or throws and changes nothing. Returns its time.
    sample_time add(const command& live, sample_time now);

    stretch at(parameter which, sample_time time) const { return d_schedules[which].at(time); }

    //! The same as a number. The SNR is that of this time, or none unless an SNR set the noise.
    double value_at(parameter which, sample_time time) const;

    knot_grid grid_at(sample_time time) const;

    //! Whether a grid that starts here takes over the gains before it: no model asks for a jump.
    bool goes_on_at(sample_time time) const;

    //! The first time after `time` at which any parameter starts to follow another formula.
    sample_time next_break(sample_time time) const;

    //! The earliest time at which one parameter, or all that shape the gains, are still known.
    sample_time oldest(parameter which) const { return d_schedules[which].oldest(); }
    sample_time oldest_gain() const;

    //! A script's next change, and the time from which its present turn counts.
    using cursor = std::pair<std::size_t, sample_time>;

    //! What a copy needs, beside the spec, to go on from here.
    struct state {
        std::vector<std::vector<change>> changes; //!< of each schedule
        std::vector<cursor> cursors;
    };
    state save() const;
    void restore(const state& saved);

private:
    std::size_t num_shares() const { return d_schedules.size() - num_parameters; }
    const schedule& share(std::size_t profile) const
    {
        return d_schedules[num_parameters + profile];
    }
    bool is_heard(std::size_t profile, sample_time time) const;
    template <typename Visit>
    void each_heard_piece(sample_time time, Visit visit) const;

    //! The time of the next scripted change, and its script.
    std::pair<sample_time, std::size_t> next_scripted() const;
    //! For the scripts, and one command more.
    void make_room();
    void insert(const command& change, sample_time now, sample_time at, bool scripted);
    //! The noise_db that gives an SNR at one time, which is also the SNR that a noise_db gives.
    double below_signal_db(double level_db, sample_time time) const;

    const channel_spec& d_spec;
    std::vector<pace> d_paces;         //!< of each profile
    std::vector<schedule> d_schedules; //!< the parameters', and then any shares
    std::vector<cursor> d_cursors;
    per_parameter<std::size_t> d_room{}; //!< changes that each schedule must have room for
};

} // namespace gr::fading::dsp
