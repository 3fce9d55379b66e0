// SPDX-License-Identifier: GPL-3.0-or-later
//
// Runs the engine with no Python around it, for what Python cannot watch.
//
//     fading-stress allocations SPEC   fails if the sample loop allocates
//     fading-stress races SPEC         streams while other threads use every control
//     fading-stress network SPEC       runs it between all nodes of a network, which must not
//     allocate fading-stress fade SPEC          fades standard input, which holds each input in
//     turn
//
// A last argument of "plainest" chooses the plainest instruction set.

#include "engine/engine.h"
#include "network/network_engine.h"
#include "spec/spec_file.h"
#include <atomic>
#include <fstream>
#include <future>
#include <iostream>
#include <map>
#include <random>
#include <sstream>
#include <thread>

namespace {

using namespace gr::fading::dsp;

std::atomic<std::size_t> allocations{ 0 };

} // namespace

// Every allocator ends in one of these. The sanitizers need them for themselves.
#if !defined(FADING_SANITIZED) && defined(__GLIBC__)
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" void* __libc_malloc(std::size_t size);
extern "C" void* __libc_memalign(std::size_t alignment, std::size_t size);
// NOLINTEND(bugprone-reserved-identifier)

extern "C" void* malloc(std::size_t size) noexcept
{
    ++allocations;
    return __libc_malloc(size);
}

extern "C" void* aligned_alloc(std::size_t alignment, std::size_t size) noexcept
{
    ++allocations;
    return __libc_memalign(alignment, size);
}

extern "C" int posix_memalign(void** memory, std::size_t alignment, std::size_t size) noexcept
{
    *memory = aligned_alloc(alignment, size);
    return *memory == nullptr ? ENOMEM : 0;
}
#endif

namespace {

constexpr std::size_t longest_call = 40'000;

//! Streams of exactly the length asked for, so that the address sanitizer sees any overrun.
struct ports {
    ports(const channel_spec& spec, std::size_t items) : count(items * spec.interpolation)
    {
        for (std::size_t input = 0; input < spec.num_inputs(); ++input) {
            storage.emplace_back(items, complex{ 1, -1 });
            storage.back()[items / 2] = std::numeric_limits<float>::quiet_NaN();
            inputs.push_back(storage.back().data());
        }
        for (std::size_t output = 0; output < spec.num_outputs(); ++output) {
            outputs.push_back(storage.emplace_back(count).data());
        }
    }

    template <typename Engine>
    void run(Engine& channel) const
    {
        channel.lock()->process(inputs.data(), outputs.data(), 0, count);
        for (const complex* stream : outputs) {
            for (std::size_t i = 0; i < count; ++i) {
                if (!std::isfinite(std::norm(stream[i]))) {
                    throw std::runtime_error("an output is not finite");
                }
            }
        }
    }

    std::size_t count;
    std::vector<std::vector<complex>> storage;
    std::vector<const complex*> inputs;
    std::vector<complex*> outputs;
};

std::vector<ports> calls_of_many_sizes(const channel_spec& spec)
{
    std::vector<ports> calls;
    for (std::size_t items = 1; items * spec.interpolation <= longest_call; items = items * 3 + 2) {
        calls.emplace_back(spec, items);
    }
    return calls;
}

//! A valid command, unless the queue is full.
command random_command(const parameter_limits& limits, sample_time now, std::mt19937& bits)
{
    const auto unit = [&] { return static_cast<double>(bits()) / 0x1p32; };
    std::array<double, num_parameters> values = {
        limits.max_doppler_hz * std::pow(unit(), 8),
        40 * unit(),
        limits.has_k && unit() < 0.7 ? 20 * unit() : none_db,
        unit() < 0.7 ? -30 * unit() : none_db,
        (unit() - 0.5) * limits.samp_rate,
        limits.max_delay_s * unit(),
    };
    values[chosen_profile] = std::floor(unit() * static_cast<double>(limits.profile_names.size()));
    command change;
    const std::size_t which = bits() % num_parameters;
    change.values[which] = values[which];
    change.at_sample = now + (bits() % 2 == 0 ? 0 : bits() % 20'000);
    change.ramp_s = bits() % 2 == 0 ? 0 : 20'000 * std::pow(unit(), 3) / limits.samp_rate;
    return change;
}

void check_allocations(const std::shared_ptr<const channel_spec>& spec)
{
    const std::vector<ports> calls = calls_of_many_sizes(*spec);
    const std::size_t at_start = allocations;
    engine channel(spec);
    const std::size_t when_built = allocations;
    if (when_built == at_start) {
        throw std::runtime_error("allocations are not being counted");
    }
    std::mt19937 bits(1);
    for (int round = 0; round < 6; ++round) {
        for (const ports& call : calls) {
            call.run(channel);
            const engine::access stream = channel.lock();
            stream->apply(random_command(spec->limits, stream->now(), bits));
        }
        // Enough changes that the oldest are forgotten.
        for (int change = 0; change < 3000; ++change) {
            command louder;
            louder.values[path_loss_db] = change % 2;
            channel.lock()->apply(louder);
            calls.front().run(channel);
        }
    }
    if (allocations != when_built) {
        throw std::runtime_error(std::to_string(allocations - when_built) +
                                 " allocations while running");
    }
}

void use_controls(engine& channel,
                  const std::shared_ptr<const channel_spec>& spec,
                  std::mt19937& bits)
{
    const sample_time now = channel.lock()->now();
    std::vector<complex> gains(3 * spec->num_gains());
    const auto choice = bits() % 100;
    try {
        if (choice < 80) {
            channel.lock()->apply(random_command(spec->limits, now, bits));
        } else if (choice < 90) {
            channel.make_probe().path_gains({ now, 3, 1 + as_time(bits() % 9999) }, gains.data());
        } else if (choice < 95) {
            channel.lock()->current_gains(gains.data());
        } else if (choice < 98) {
            channel.skip(as_time(bits() % 99'999));
        } else if (choice < 99) {
            const engine::access stream = channel.lock();
            stream->restore(stream->save());
        } else {
            channel.restart(spec);
        }
    } catch (const std::invalid_argument& refusal) {
        std::cout << "refused: " << refusal.what() << "\n";
    }
}

void check_races(const std::shared_ptr<const channel_spec>& spec)
{
    const std::vector<ports> calls = calls_of_many_sizes(*spec);
    engine channel(spec);
    std::atomic<int> running{ 2 };
    const auto control = [&](unsigned seed) {
        std::mt19937 bits(seed);
        for (int turn = 0; turn < 150; ++turn) {
            use_controls(channel, spec, bits);
            std::this_thread::sleep_for(std::chrono::microseconds(200));
        }
        --running;
    };
    auto first = std::async(std::launch::async, control, 1);
    auto second = std::async(std::launch::async, control, 2);
    for (std::size_t call = 0; running > 0 || call < calls.size(); ++call) {
        calls[call % calls.size()].run(channel);
    }
    first.get();
    second.get();
}

void check_network(const std::shared_ptr<const channel_spec>& spec)
{
    constexpr std::size_t nodes = 3;
    const auto whole = std::make_shared<network_spec>();
    whole->threads = 2;
    channel_spec shape;
    shape.num_tx = nodes * spec->num_inputs();
    shape.num_rx = nodes * spec->num_outputs();
    for (std::size_t node = 0; node < nodes; ++node) {
        whole->transmitters.push_back({ "", spec->num_inputs() });
        whole->receivers.push_back({ "", spec });
        for (std::size_t other = 0; other < nodes; ++other) {
            whole->links.push_back({ node, other, spec });
        }
    }
    network_engine network(whole);
    const std::vector<ports> calls = calls_of_many_sizes(shape);
    std::mt19937 bits(1);
    for (std::size_t turn = 0; turn < 3 * calls.size(); ++turn) {
        const std::size_t before = allocations;
        calls[turn % calls.size()].run(network);
        if (allocations != before) {
            throw std::runtime_error("a network allocated while running");
        }
        const network_engine::access running = network.lock();
        running->part(bits() % whole->links.size())
            .apply(random_command(spec->limits, running->now(), bits));
    }
}

void fade(const std::shared_ptr<const channel_spec>& spec)
{
    const std::string bytes(std::istreambuf_iterator<char>(std::cin), {});
    const std::size_t items = bytes.size() / sizeof(complex) / spec->num_inputs();
    ports all(*spec, items);
    for (std::size_t input = 0; input < spec->num_inputs(); ++input) {
        const std::size_t size = items * sizeof(complex);
        bytes.copy(reinterpret_cast<char*>(all.storage[input].data()), size, input * size);
    }
    engine channel(spec);
    for (std::size_t done = 0, size = 1; done < all.count; done += size, size = size * 3 + 2) {
        channel.lock()->process(
            all.inputs.data(), all.outputs.data(), done, std::min(size, all.count - done));
    }
    for (const complex* stream : all.outputs) {
        std::cout.write(reinterpret_cast<const char*>(stream),
                        as_time(all.count * sizeof(complex)));
    }
}

} // namespace

int main(int argc, char** argv)
{
    try {
        const std::vector<std::string> arguments(argv + 1, argv + argc);
        const std::map<std::string, decltype(&fade)> modes = { { "allocations", check_allocations },
                                                               { "races", check_races },
                                                               { "network", check_network },
                                                               { "fade", fade } };
        if (arguments.size() < 2 || modes.count(arguments[0]) == 0) {
            throw std::invalid_argument(
                "usage: fading-stress allocations|races|network|fade SPEC [plainest]");
        }
        use_simd_target(arguments.back() == "plainest" ? simd_targets().back() : "");
        std::stringstream bytes;
        bytes << std::ifstream(arguments[1], std::ios::binary).rdbuf();
        const auto spec = std::make_shared<channel_spec>(decode_spec(bytes.str()));
        modes.at(arguments[0])(spec);
    } catch (const std::exception& error) {
        std::cerr << error.what() << "\n";
        return 1;
    }
    return 0;
}
