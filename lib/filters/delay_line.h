// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "simd/kernels.h"

namespace gr::fading::dsp {

//! The recent samples of every input, addressed by time. It stores only finite values.
class delay_line
{
public:
    //! It remembers `capacity` samples, all zero at first; the next one has time `end`.
    //! An input whose real or imaginary part is beyond `largest` counts as zero.
    delay_line(std::size_t num_inputs,
               std::size_t capacity,
               std::size_t spare,
               sample_time end,
               float largest,
               const kernels& simd);

    //! Adds `spare` to the capacity, once. Until then the samples stay in less of the cache.
    void use_spare();

    /*!
     * Appends samples `first` to `first + count` of the inputs as they are after putting
     * `interpolation` - 1 zeros behind each item. Returns how many counted as zero.
     */
    std::size_t push(const complex* const* inputs,
                     std::size_t first,
                     std::size_t count,
                     std::size_t interpolation);

    /*!
     * Lets the samples that would be pushed next be read where they are, unchecked, which saves
     * copying them. The inputs must have `count` samples from `first` on. It lasts until give_back.
     */
    void borrow(const complex* const* inputs, std::size_t first, std::size_t count)
    {
        d_borrowed = { inputs, first, count };
    }
    void give_back() { d_borrowed = {}; }

    //! Whether push would leave all of these borrowed samples as they are.
    bool is_sound(sample_time time, std::size_t count) const;

    //! Appends any number of zeros, for no more than the cost of one capacity.
    void push_silence(sample_time count);

    //! Lets samples go by that nothing will read, nor any before them.
    void pass_over(std::size_t count) { d_end += as_time(count); }

    //! Forgets everything; the next sample has time `end`.
    void clear(sample_time end);

    //! The samples from `time` on: in place if they are contiguous, or else copied to `scratch`.
    const complex*
    read(std::size_t input, sample_time time, std::size_t count, complex* scratch) const;

    //! The same for a whole window, in which zeros follow the `count` samples.
    const complex* read_padded(std::size_t input,
                               sample_time time,
                               std::size_t count,
                               buffer<complex>& window) const;

    void copy(std::size_t input, sample_time time, std::size_t count, complex* samples) const;

private:
    struct borrowed_samples {
        const complex* const* inputs = nullptr;
        std::size_t first = 0;
        std::size_t count = 0;
    };

    const complex* borrowed(std::size_t input, sample_time time) const
    {
        return d_borrowed.inputs[input] + d_borrowed.first + (time - d_end);
    }
    std::size_t position_of(sample_time time) const;
    complex* ring(std::size_t input) { return &d_rings[input * d_stride]; }
    const complex* ring(std::size_t input) const { return &d_rings[input * d_stride]; }

    const kernels& d_simd;
    float d_largest;
    std::size_t d_num_inputs;
    std::size_t d_capacity;
    std::size_t d_stride;
    buffer<complex> d_rings;
    sample_time d_end;
    std::size_t d_head = 0;
    borrowed_samples d_borrowed;
};

} // namespace gr::fading::dsp
