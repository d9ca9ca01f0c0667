#!/usr/bin/env bash
# Runs a grid through sbatch on a Slurm cluster of this one machine.
# shellcheck source=tests/deploy/common.sh
source tests/deploy/common.sh
command -v slurmctld slurmd >/dev/null || skip "Slurm is not installed"
((EUID == 0)) || skip "Slurm needs root"

export SLURM_CONF=$scratch/slurm.conf
mkdir "$scratch"/{state,spool}
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=$(free_port)
SlurmdPort=$(free_port)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=n1 Default=YES
CONF

address=127.0.0.1:$(free_port)
started=()
array=
is_idle() { [[ $(sinfo --noheader --format %t) == idle && -z $(squeue --noheader) ]]; }
clean_up() {
  # A job that finds slurmctld gone never ends, and slurmd waits for it.
  [[ -z $array ]] || (scancel --quiet "$array" && eventually is_idle) || true
  kill -KILL "${started[@]}" || true
  wait 2>/dev/null
  rm -rf "$scratch"
}
trap clean_up EXIT
slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
started+=($!)
slurmd -D -N n1 >"$scratch/slurmd.log" 2>&1 &
started+=($!)
"$flowgrid" coordinator --db "$scratch/results.db" --listen "$address" 2>"$scratch/coordinator.log" &
started+=($!)
eventually is_idle

write_grid 30
"$flowgrid" submit "$scratch/grid.yaml" --coordinator "$address"
array=$(FLOWGRID=$flowgrid FLOWGRID_IDLE=3 sbatch --parsable --array=1-2 --chdir "$scratch" \
  deploy/slurm/workers.sh "$address")
eventually holds "$address" "total(worker LIKE '%\_1' ESCAPE '\' AND status = 'done') > 0"
holds "$address" "total(status = 'pending') > 0"
scancel "${array}_1"
await_grid "$address"
eventually is_idle
grep -q 'stopping$' "$scratch/flowgrid-$array-1.log"
grep -q 'for lack of work' "$scratch/flowgrid-$array-2.log"
expect_undisturbed_results "$address"
