#!/usr/bin/env bash
# Packs an installation with every library that it needs, the C library too, so that it runs from any
# folder on any Linux of this architecture. Usage: archive.sh BUILD_FOLDER ARCHIVE
set -euo pipefail
build=$1 archive=$2
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
root=$scratch/$("$build/kardia-cli" --version | tr ' ' -)

cmake --install "$build" --prefix "$root" --strip >/dev/null
mkdir -p "$root"/{libexec,lib/gconv,share/doc/libraries}
mv "$root/bin/kardia-cli" "$root/libexec"

# The libraries that are loaded at first use, under the names by which they are asked for.
mapfile -t libraries < <(sed -nE 's/^KARDIA_LIBRARY_(matio|xlsxwriter):FILEPATH=//p' "$build/CMakeCache.txt" |
  while read -r file; do echo "${file%/*}/$(objdump -p "$file" | awk '$1 == "SONAME" { print $2 }')"; done)
mapfile -t -O ${#libraries[@]} libraries < <(ldd "$build/kardia-cli" "${libraries[@]}" | awk '$2 == "=>" { print $3 }' | sort -u)
cp -L "${libraries[@]}" "$root/lib"
cp -L "$(ldd "$build/kardia-cli" | awk '$1 ~ /^\// { print $1 }')" "$root/lib/ld.so"

# The C library loads its decoders of text from files too, and the rules of time zones are files.
cp /usr/lib/"$(cc -print-multiarch)"/gconv/{gconv-modules,UTF-16.so,UTF-32.so,CP1252.so,ISO8859-1.so} "$root/lib/gconv"
cp -r /usr/share/zoneinfo "$root/share"

for package in $(dpkg-query -S "${libraries[@]/*\//*/}" | cut -d: -f1 | sort -u); do
  [[ ! -f /usr/share/doc/$package/copyright ]] || cp "/usr/share/doc/$package/copyright" "$root/share/doc/libraries/$package"
done

cat >"$root/bin/kardia-cli" <<'LAUNCHER'
#!/bin/sh
root=$(readlink -f "$0")
root=${root%/bin/*}
export GCONV_PATH="$root/lib/gconv" TZDIR="${TZDIR:-$root/share/zoneinfo}"
exec "$root/lib/ld.so" --library-path "$root/lib" "$root/libexec/kardia-cli" "$@"
LAUNCHER
chmod +x "$root/bin/kardia-cli"
tar -C "$scratch" --owner=0 --group=0 -czf "$archive" "${root##*/}"
