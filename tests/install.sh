#!/usr/bin/env bash
# tests/install.sh BUILD_FOLDER [fetch]: the package's program, completion and library work outside the checkout.
# With `fetch`, so does FetchContent of the last commit, which builds the library again and takes minutes.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
build=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cpack --config "$build/CPackConfig.cmake" -B package >/dev/null
dpkg-deb --field package/*.deb Depends | grep libtbb
dpkg-deb --extract package/*.deb root
PATH=$scratch/root/usr/bin:$PATH
beltscan eval "$root/corpus/labels.csv" --symbologies all --baseline "$root/corpus/baseline.jsonl" | tail -n 1

beltscan synth video --film --count 1 --size 640x480 --symbols 1 --step 200 --quiet
beltscan passes video --quiet | grep ,ok,

for option in $(beltscan decode --help | grep -oE -- '--[a-z-]+' | grep -vE -- '--(help|output|skim)'); do
  grep -qF -- "${option//-/\\-}" root/usr/share/man/man1/beltscan.1 || { echo "the man page lacks $option"; exit 1; }
done

unit=root/usr/lib/systemd/system/beltscan-night
command -v "$(sed -n 's/^ExecStart=\([^ ]*\).*/\1/p' $unit.service)" | grep "^$scratch"
grep -x Persistent=true $unit.timer

# shellcheck source=/dev/null
source root/usr/share/bash-completion/completions/beltscan
completes() {
  COMP_WORDS=(beltscan "${@:2}")
  COMP_CWORD=$(($# - 1))
  _beltscan beltscan
  [[ ${COMPREPLY[*]} == "$1" ]] || { echo "${*:2} completes to ${COMPREPLY[*]}"; exit 1; }
}
completes merge me
completes --resume decode --res
completes normal decode --effort n
completes itf,telepen decode --symbologies itf,tel

beltscan encode EXAMPLE -o label.png
example_reads() {
  cmake -S "$root/docs/example" -B "$1" -G Ninja "${@:2}" >/dev/null
  cmake --build "$1" >/dev/null
  "$1/example" label.png | grep -x "label.png code128 EXAMPLE"
}
example_reads found -DCMAKE_PREFIX_PATH="$scratch/root/usr"
user_program_runs() {
  cmake -S "$root/tests/released" -B "$1" -G Ninja -DCMAKE_PREFIX_PATH="$scratch/root/usr" "${@:2}" >/dev/null 2>&1
  cmake --build "$1"
  (cd "$1" && BELTSCAN_VIDEO_MODULE=$scratch/root/usr/lib/beltscan/beltscan-video.so ./program)
}
user_program_runs released
user_program_runs core -DCORE_ONLY=ON -DCMAKE_DISABLE_FIND_PACKAGE_{TBB,JPEG,TIFF,LibArchive}=ON
if ldd core/program | grep -E 'tbb|jpeg|tiff|archive|spng|zint'; then exit 1; fi

if [[ ${2:-} == fetch ]]; then
  example_reads fetched -DBELTSCAN_GIT_URL="file://$root" -DCMAKE_DISABLE_FIND_PACKAGE_{GTest,benchmark,CLI11}=ON
fi
