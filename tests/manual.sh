#!/usr/bin/env bash
# tests/manual.sh PROGRAM PAGE...: runs the commands in each page's console blocks, which must print what the page shows.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
program=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/tools"
ln -s "$program" "$scratch/tools/run"
ln -s "$root/corpus" "$scratch/corpus"
PATH=$(dirname "$program"):$PATH

for page in "${@:2}"; do
  awk '/^```/ {is_console = $0 == "```console"; next} is_console' "$page" >"$scratch/shown"
  grep -q '^\$ ' "$scratch/shown" || { echo "$page has no commands"; exit 1; }
  sed -n 's/^\$ //p' "$scratch/shown" | while read -r command; do
    echo "\$ $command"
    (cd "$scratch" && bash -c "$command" </dev/null 2>&1) || echo "exit status $?"
  done | tr -d '\r' | diff -u "$scratch/shown" -
done
