# shellcheck shell=bash
# Installs what is missing and builds. shell/run, tests/run and .ci/run source it.
# It writes only to standard error and leaves standard input alone.

source_dir=$(cd "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")/.." && pwd)
build_dir=$(readlink -m "${SURRO_BUILD_DIR:-$source_dir/build}")

build_packages=(gcc libc6-dev cmake ninja-build pkg-config libopenblas-openmp-dev liblapacke-dev
    libnlopt-dev libqhull-dev libjansson-dev liblua5.4-dev libedit-dev)

list_needs() {
    echo "surro needs a C11 compiler with OpenMP, CMake 3.18, pkg-config, and the development files of"
    echo "OpenBLAS, LAPACKE, NLopt, qhull, jansson, Lua 5.4 and libedit; the tests also need Perl's prove."
    echo "Debian calls them: $*"
} >&2

has_apt() {
    command -v dpkg-query >/dev/null && command -v apt-get >/dev/null
}

# install_packages NAME...: on Debian and Ubuntu. Elsewhere, a failed build lists them.
install_packages() {
    has_apt || return 0
    local installed package missing=() as_root=()
    # A package may be there under another name that provides it, as pkgconf does pkg-config.
    installed=" $(dpkg-query -W -f '${db:Status-Status} ${Package} ${Provides}\n' |
        sed -n 's/^installed //p' | tr ',\n' '  ') "
    for package in "$@"; do
        [[ $installed == *" $package "* ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "surro: installing missing packages: ${missing[*]}"
    if [[ $(id -u) != 0 ]]; then
        if ! command -v sudo >/dev/null; then
            echo "surro: there is no sudo here; as root, run: apt-get install ${missing[*]}"
            return 1
        fi
        as_root=(sudo)
    fi
    "${as_root[@]}" apt-get update -qq || echo "surro: going on with the package lists as they are"
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
} >&2 </dev/null

is_configured() {
    [[ -e $build_dir/build.ninja || -e $build_dir/Makefile ]] &&
        grep -qsxF "CMAKE_HOME_DIRECTORY:INTERNAL=$source_dir" "$build_dir/CMakeCache.txt"
}

configure() {
    local generator=()
    if ! is_configured; then # also after a failed attempt, or when the checkout has moved
        rm -rf "$build_dir/CMakeCache.txt" "$build_dir/CMakeFiles"
        if command -v ninja >/dev/null; then generator=(-G Ninja); fi
    fi
    cmake -S "$source_dir" -B "$build_dir" "${generator[@]}" "$@" && return
    list_needs "${build_packages[@]}"
    return 1
}

make_build_dir() {
    mkdir -p "$build_dir" && : >>"$build_dir/.lock" && return
    echo "surro: cannot write to $build_dir; set SURRO_BUILD_DIR to a folder to build in"
    return 1
}

# build TARGET [CMAKE_OPTION...]: silent if there was nothing to do.
build() (
    local target=$1 log
    shift
    make_build_dir || return
    if command -v flock >/dev/null; then # several runs may start at once
        exec 9>"$build_dir/.lock"
        flock 9
    fi
    if (($#)) || ! is_configured; then
        echo "surro: building in $build_dir"
        configure "$@" && cmake --build "$build_dir" --parallel "$(nproc)" --target "$target"
        return
    fi
    if ! log=$(cmake --build "$build_dir" --parallel "$(nproc)" --target "$target" 2>&1); then
        echo "$log"
        return 1
    fi
    if [[ $log == *Linking* ]]; then echo "$log"; fi
) >&2 </dev/null
