# shellcheck shell=bash
# Sourced by the other scripts: goes to the project's root, and offers `need` and `build`.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

packages_for() {
  case $1 in
    build) echo g++ cmake ninja-build libcli11-dev nlohmann-json3-dev libfccp-dev libfftw3-dev libspdlog-dev \
      libfmt-dev libhwy-dev libboost-dev libmatio-dev libxlsxwriter-dev libpugixml-dev libminizip-dev \
      zlib1g-dev nettle-dev libjs-vega ;;
    test) echo doctest-dev python3 python3-numpy python3-scipy python3-h5py python3-openpyxl python3-jsonschema \
      python3-selenium chromium chromium-sandbox chromium-driver fonts-dejavu-core make snakemake ;;
    package) echo dpkg-dev file ;;
    slurm) echo slurmctld slurmd slurm-client munge ;;
    lint) echo clang-format clang-tidy shellcheck mypy flake8 black ;;
    fuzz) echo clang libclang-rt-dev ;;
    bench) echo time ;;
  esac
}

# Installs whatever is missing of these groups of packages.
need() {
  local group package wanted=() missing=() as_root=()
  for group in "$@"; do read -ra wanted <<<"${wanted[*]} $(packages_for "$group")"; done
  if ! grep -qx 'VERSION_CODENAME=bookworm' /etc/os-release 2>/dev/null; then
    echo "note: this is not Debian 12, so nothing is installed. You need your system's like of: ${wanted[*]}" >&2
    return
  fi
  for package in "${wanted[@]}"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    as_root=(sudo)
    if ! command -v sudo >/dev/null; then
      echo "error: there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# configure FOLDER [CMAKE_OPTION...]
configure() {
  local generator=()
  [[ -f $1/CMakeCache.txt ]] || generator=(-G Ninja)
  cmake -S . -B "$1" "${generator[@]}" --log-level=WARNING "${@:2}" >&2
}

# build FOLDER [CMAKE_OPTION...]
build() {
  configure "$@"
  cmake --build "$1" --parallel "$(nproc)" >&2
}
