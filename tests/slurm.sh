#!/usr/bin/env bash
# Runs tools/slurm-run on a one-node cluster of its own, on this machine's loopback address. Run it as root, on request.
set -euo pipefail
root=$(realpath "$(dirname "$0")/..")
"$root/tools/packages" build slurm
"$root/tools/build" release
export BELTSCAN=$root/build/release/bin/beltscan
scratch=$(mktemp -d)
chmod 755 "$scratch"
daemons=()
trap 'kill "${daemons[@]}"; wait; rm -rf "$scratch"' EXIT
cd "$scratch"

export SLURM_CONF=$scratch/slurm.conf
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
AuthInfo=socket=$scratch/munge.socket,cred_expire=5
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/pgid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
MailProg=/bin/true
NodeName=node NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES
END
mkdir state spool
(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --socket="$scratch/munge.socket" --key-file="$scratch/munge.key" \
  --pid-file="$scratch/munge.pid" --seed-file="$scratch/munge.seed" 2>munge.log &
daemons+=($!)
sleep 1
slurmctld -D 2>slurmctld.log &
daemons+=($!)
slurmd -D -N node 2>slurmd.log &
daemons+=($!)

await() {
  for _ in {1..600}; do
    "$@" && return
    sleep 0.2
  done
  echo "gave up waiting for: $*" >&2
  tail -n 20 ./*.log >&2
  return 1
}
is_idle() { [[ $(sinfo -h -o %t 2>/dev/null) == idle ]]; }
has_checkpoint() { grep -qs '"finished":false' "night's.csv.parts/0.csv.run"; }
await is_idle

mkdir frames
for copy in {1..40}; do ln -s "$root/corpus" "frames/$copy"; done
echo "no image" >frames/bad.jpg
"$BELTSCAN" decode frames --symbologies all -q -o single.csv || [[ $? == 1 ]]

"$root/tools/slurm-run" -n 3 -w -o "night's.csv" frames --symbologies all &
submitted=$!
await has_checkpoint
scontrol requeue "$(squeue -h -n beltscan -o %F | head -n 1)_0"
wait "$submitted"

cmp single.csv "night's.csv"
grep "frames done earlier" "night's.csv.parts/0.log"
grep -q "By camera" "night's.html"
echo "1 passed, 0 failed"
