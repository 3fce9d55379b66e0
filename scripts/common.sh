# SPDX-License-Identifier: GPL-3.0-or-later
# shellcheck shell=bash
# What the scripts beside this file share: installing Debian packages, and building the checkout.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=$(realpath -m "${GR_FADING_BUILD_DIR:-$root/build}")
export GR_FADING_BUILD_DIR=$build_dir

# The distribution's GNU Radio is for this interpreter, whichever python3 is first on PATH.
export system_python=/usr/bin/python3

build_packages=(
    g++ cmake ninja-build pkg-config gnuradio-dev libhwy-dev pybind11-dev nlohmann-json3-dev
    python3-numpy python3-scipy python3-yaml python3-charset-normalizer python3-tqdm
)

say() {
    printf '==> %s\n' "$*" >&2
}

fail() {
    printf '%s: %s\n' "$0" "$*" >&2
    exit 1
}

is_installed() {
    [[ $(dpkg-query --show --showformat='<${db:Status-Status}>' "$1" 2>/dev/null) == *'<installed>'* ]]
}

# Installs whichever of the build's packages, and of those named, are missing.
install_missing() {
    local wanted=("${build_packages[@]}" "$@") missing=() as_root=() package
    if ! command -v apt-get >/dev/null; then
        say "There is no apt-get here. Assuming that you have the equivalents of: ${wanted[*]}"
        return
    fi
    for package in "${wanted[@]}"; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    # GNU Radio depends on a terminal, and apt would pick GNOME's, with systemd and D-Bus.
    if ! is_installed gnuradio && ! command -v x-terminal-emulator >/dev/null; then
        missing+=(xterm)
    fi
    if (($(id -u) != 0)); then
        command -v sudo >/dev/null ||
            fail "packages are missing, and there is no sudo. As root, run:" \
                "apt-get update && apt-get install --no-install-recommends ${missing[*]}"
        as_root=(sudo)
    fi
    say "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
    # One dead third-party source fails the update, though Debian's own lists have arrived.
    "${as_root[@]}" apt-get update -q >&2 || say "apt-get update failed; trying the lists at hand"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -q --yes --no-install-recommends --no-remove "${missing[@]}" >&2 ||
        fail "could not install ${missing[*]}"
}

# Installs the pinned tools that a file lists, into a virtual environment of their own.
install_python_tools() {
    local pins=$1 venv=$2
    # The copy is made last, so an install that was cut short starts again.
    cmp --silent "$pins" "$venv/installed.txt" && return
    say "Installing $pins with pip, into $venv"
    "$system_python" -m venv --clear "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --requirement "$pins"
    cp "$pins" "$venv/installed.txt"
}

# A job for each core, as far as memory allows: compiling the bindings takes about 1 GB.
parallel_jobs() {
    local cores fit
    cores=$(nproc)
    fit=$(awk '/^MemAvailable:/ { print int($2 / 1500000) }' /proc/meminfo)
    fit=$((fit < 1 ? 1 : fit > 8 ? 8 : fit))
    echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((cores < fit ? cores : fit))}"
}

# Arguments go to CMake, here and in `build`.
configure() {
    # CMake refuses to change the generator of a directory that was configured by hand.
    local generator=(-G Ninja)
    [[ -f $build_dir/CMakeCache.txt ]] && generator=()
    cmake -S "$root" -B "$build_dir" "${generator[@]}" -Wno-dev --log-level=WARNING "$@" >&2
}

build() {
    say "Building in $build_dir"
    configure "$@"
    cmake --build "$build_dir" --parallel "$(parallel_jobs)" >&2
}
