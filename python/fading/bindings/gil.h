// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <pybind11/pybind11.h>
#include <cxxabi.h>
#include <unistd.h>

namespace gr::fading::bindings {

/*!
 * Runs something that may ask for the GIL. Once Python is exiting, it ends a daemon thread that
 * asks, by unwinding its stack, which C++ does not survive. Such a thread sleeps here until the
 * process ends.
 */
template <typename Action>
auto asleep_at_exit(const Action& action)
{
    try {
        return action();
    } catch (const abi::__forced_unwind&) {
        for (;;) {
            pause();
        }
    }
}

//! pybind11::gil_scoped_release, but safe in a daemon thread.
class gil_release
{
public:
    gil_release() = default;
    gil_release(const gil_release&) = delete;
    gil_release& operator=(const gil_release&) = delete;
    ~gil_release()
    {
        asleep_at_exit([this] { PyEval_RestoreThread(d_thread); });
    }

private:
    PyThreadState* d_thread = PyEval_SaveThread();
};

} // namespace gr::fading::bindings
