// SPDX-License-Identifier: GPL-3.0-or-later
#include "path_convolver.h"

#include <array>

namespace gr::fading::dsp {
namespace {

// Few enough that they are still in the first cache when their gains are applied.
constexpr std::size_t most_pieces = 10;

} // namespace

path_convolver::path_convolver(const channel_spec& spec,
                               const fft_layout& layout,
                               const kernels& simd)
    : d_spec(spec),
      d_layout(layout),
      d_simd(simd),
      d_plan(simd.plan_fft(layout.size)),
      d_window(layout.size),
      d_spectrum(2 * layout.size),
      d_filtered(2 * layout.size * most_pieces)
{
    for (const fft_layout::group& group : layout.groups) {
        std::vector<const fft_layout::piece*> pieces;
        for (const fft_layout::piece& piece : group.pieces) {
            pieces.insert(piece.num_taps > 1 ? pieces.begin() : pieces.end(), &piece);
        }
        for (auto first = pieces.begin(); first != pieces.end();) {
            const auto end = first + std::min<std::ptrdiff_t>(most_pieces, pieces.end() - first);
            add_batch(group, { first, end });
            first = end;
        }
    }
}

void path_convolver::add_batch(const fft_layout::group& group,
                               std::vector<const fft_layout::piece*> pieces)
{
    const std::size_t size = d_layout.size;
    buffer<float> spectra;
    for (std::size_t i = 0; i < pieces.size() && (pieces[i]->num_taps > 1 || i % 2 == 1); ++i) {
        const fft_layout::piece& piece = *pieces[i];
        std::fill(d_window.begin(), d_window.end(), complex{});
        for (std::size_t tap = 0; tap < piece.num_taps; ++tap) {
            d_window[piece.position + tap] =
                d_spec.paths[piece.path].pulse[piece.first_tap + tap] / static_cast<float>(size);
        }
        spectra.resize(round_up(i + 1, 2) * 2 * size);
        d_simd.fft_forward(
            d_plan, d_window.data(), d_filtered.data(), 0, 1, &spectra[i * 2 * size]);
    }
    d_batches.push_back({ &group, std::move(pieces), std::move(spectra) });
}

void path_convolver::run_block(const segment& block)
{
    const std::size_t size = d_layout.size;
    const std::size_t overlap = d_layout.overlap;
    const knot_view& view = block.view;
    for (std::size_t input = 0; input < d_spec.num_inputs(); ++input) {
        const fft_layout::group* group = nullptr;
        const complex* window = nullptr;
        for (const batch& own : d_batches) {
            if (own.group != group) {
                group = own.group;
                window = block.line->read_padded(input,
                                                 block.time - as_time(group->delay + overlap),
                                                 overlap + block.count,
                                                 d_window);
                d_simd.fft_forward(d_plan, window, d_filtered.data(), 0, 1, d_spectrum.data());
            }
            for (std::size_t first = 0; first < own.spectra.size(); first += 4 * size) {
                const spectra_product pair{
                    d_spectrum.data(), &own.spectra[first], &own.spectra[first + 2 * size], 1
                };
                d_simd.filter_pair(d_plan, pair, &d_filtered[first]);
            }
            for (std::size_t i = own.spectra.size() / (2 * size); i < own.pieces.size(); ++i) {
                const fft_layout::piece& piece = *own.pieces[i];
                d_simd.pack(window + overlap - piece.position,
                            block.count,
                            d_spec.paths[piece.path].pulse[piece.first_tap],
                            &d_filtered[2 * (i * size + overlap)]);
            }
            std::array<const complex*, most_pieces> knots{};
            for (std::size_t output = 0; output < d_spec.num_outputs(); ++output) {
                for (std::size_t i = 0; i < own.pieces.size(); ++i) {
                    knots[i] = view.knots +
                               d_spec.gain_index(own.pieces[i]->path, output, input) * view.stride;
                }
                const faded_paths paths{ &d_filtered[2 * overlap],
                                         size,
                                         own.pieces.size(),
                                         knots.data(),
                                         view.spacing,
                                         view.offset };
                d_simd.weigh_paths(
                    paths, block.count, input > 0 || &own != d_batches.data(), block.out[output]);
            }
        }
    }
}

} // namespace gr::fading::dsp
