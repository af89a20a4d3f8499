#!/usr/bin/env bash
# The benchmarks run, and the comparison tells a real change from a slower machine.
set -euo pipefail
bin=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

"$bin/beltscan" synth frames --count 2 --size 800x600 --quiet
"$bin/beltscan_bench" frames --benchmark_filter=-size --benchmark_min_time=0.001 --benchmark_out=real.json >table
grep -E '^reader/beltscan .* 100\.0 +0$' table
grep -E '^video/passes +[0-9.]+ +[0-9.]+ +[0-9]+ *$' table
grep -E '^pixels/one_pass +[0-9.]+ +[0-9.]+ +0 +[0-9]+ ' table
grep -E '^format/png .* 100\.0 +0$' table
"$bin/beltscan_compare" --table real.json | grep -F '| real | 100.0%, 0 wrong, '
"$bin/beltscan_compare" real.json real.json >same
grep 'pipeline/threads:1 .*too few repetitions' same

saved_run() {
  local entry='{"run_name":"%s","run_type":"iteration","time_unit":"ms","real_time":%s},'
  printf '{"context":{},"benchmarks":['
  for jitter in 0 1 2; do
    # shellcheck disable=SC2059
    printf "$entry" decompress $(($1 + jitter)) steady $(($2 + jitter)) changed $(($3 + jitter))
  done
  printf '{"wrong": NaN}]}'
}
saved_run 1000 500 500 >before.json
saved_run 2000 1000 1200 >after.json
"$bin/beltscan_compare" before.json after.json >changes
grep '^steady .*within the noise' changes
grep '^changed .*SLOWER' changes
