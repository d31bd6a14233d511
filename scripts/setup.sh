# shellcheck shell=bash
# Sourced by the other scripts: goes to the project's root, and offers `need`, `tools` and `build`.
# It keeps to Bash 3, so that a Mac too is told what it lacks.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

note() { echo "note: $*" >&2; }
fail() {
  echo "error: $*" >&2
  exit 1
}
has() { command -v "$1" >/dev/null; }

# Stops unless each of these programs is there.
tools() {
  local tool
  for tool in "$@"; do has "$tool" || fail "$tool is not installed, or not on the PATH. See docs/installation.md."; done
}

# packages apt|dnf|brew GROUP...: prints the groups' packages on one line.
# With `unpackaged` first, it prints Debian's names of those that the other system lacks.
packages() {
  local unpackaged=false group apt dnf brew name found=' '
  [[ $1 != unpackaged ]] || { unpackaged=true && shift; }
  while read -r group apt dnf brew; do
    [[ -n $group && " ${*:2} " == *" $group "* ]] || continue
    case $1 in apt) name=$apt ;; dnf) name=$dnf ;; brew) name=$brew ;; esac
    if $unpackaged; then
      [[ $name == - ]] || continue
      name=$apt
    fi
    [[ $name == - || $found == *" $name "* ]] || found+="$name "
  done <scripts/packages.txt
  found=${found# }
  echo "${found% }"
}

as_root() {
  if (($(id -u) == 0)); then "$@"; else sudo "$@"; fi
}

# A virtual package has no candidate. Ubuntu's chromium is one: it stands for a snap, which the tests cannot drive.
apt_offers() { [[ $(LC_ALL=C apt-cache policy "$1" 2>/dev/null) =~ Candidate:\ [0-9] ]]; }

# Installs those of these packages that are missing, and names those that this release does not have.
apt_install() {
  local package missing=() offered=() lacking=() worth_updating=false
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) =~ (^|[[:space:]])installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  # What a release lacks stays missing, and must not ask for a password at every run.
  [[ -n $(apt-get indextargets 2>/dev/null) ]] || worth_updating=true
  for package in "${missing[@]}"; do $worth_updating || ! apt_offers "$package" || worth_updating=true; done
  if $worth_updating; then
    (($(id -u) == 0)) || has sudo || fail "there is no sudo. As root, run: apt-get install ${missing[*]}"
    as_root apt-get update -qq >&2 || note "apt-get update failed, so the package lists may be old."
  fi

  for package in "${missing[@]}"; do
    if apt_offers "$package"; then offered+=("$package"); else lacking+=("$package"); fi
  done
  ((${#lacking[@]} == 0)) || note "apt does not offer ${lacking[*]} here. Going on without; see docs/installation.md."
  ((${#offered[@]} > 0)) || return 0
  echo "Installing ${offered[*]}" >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
    -o DPkg::Lock::Timeout=600 "${offered[@]}" >/dev/null || fail "apt-get could not install ${offered[*]}"
}

# need GROUP...: installs these groups of scripts/packages.txt with apt, or else names their packages.
need() {
  local manager managers=() names unpackaged
  if has apt-get && has dpkg-query; then
    read -ra names <<<"$(packages apt "$@")"
    apt_install "${names[@]}"
    return
  fi
  for manager in dnf brew; do ! has $manager || managers+=("$manager"); done
  ((${#managers[@]} > 0)) || managers=(dnf brew)
  note "this system has no apt, so nothing is installed. These are the packages that you need:"
  for manager in "${managers[@]}"; do
    echo "  ${manager/dnf/sudo dnf} install $(packages "$manager" "$@")" >&2
    unpackaged=$(packages unpackaged "$manager" "$@")
    [[ -z $unpackaged ]] || echo "    and, from elsewhere, what Debian calls $unpackaged (see docs/installation.md)" >&2
  done
}

check_cmake() {
  local version='([0-9]+)\.([0-9]+)' major minor
  tools cmake
  [[ $(<CMakeLists.txt) =~ cmake_minimum_required\(VERSION\ $version ]]
  major=${BASH_REMATCH[1]} minor=${BASH_REMATCH[2]}
  [[ $(cmake --version) =~ $version ]] || fail "cmake does not say its version."
  ((BASH_REMATCH[1] * 1000 + BASH_REMATCH[2] >= major * 1000 + minor)) ||
    fail "CMake ${BASH_REMATCH[0]} is too old. The build needs $major.$minor or newer."
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local compiler=${CXX:-} options=(-S . -B "$1" --log-level=WARNING)
  check_cmake
  # A folder keeps the generator and the compiler that it began with.
  if [[ ! -f $1/CMakeCache.txt ]]; then
    tools ninja
    options+=(-G Ninja)
    if [[ -n $compiler ]]; then
      tools "${compiler%% *}"
    elif ! has c++ && ! has g++ && ! has clang++; then
      fail "there is no C++ compiler. Install GCC 12 or clang 14, or a newer one, or name yours in CXX."
    fi
  fi
  cmake "${options[@]}" "${@:2}" >&2
}

cores() { nproc 2>/dev/null || getconf _NPROCESSORS_ONLN; }

# build FOLDER [CMAKE_OPTION...]
build() {
  configure "$@"
  cmake --build "$1" --parallel "$(cores)" >&2
}
