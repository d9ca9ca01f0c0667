#!/usr/bin/env bash
#SBATCH --job-name=flowgrid
#SBATCH --cpus-per-task=1
#SBATCH --output=flowgrid-%A-%a.log
#
# Workers as a job array:  sbatch --array=1-50 workers.sh HOST:7420 [WORKER FLAGS]
# Each ends after FLOWGRID_IDLE seconds (60) without a run, or with status 1 if the coordinator
# stays away for ten times as long. FLOWGRID names the program.
set -uo pipefail
coordinator=${1:?give the address of the coordinator}
shift

# Slurm signals the worker itself. The script waits for it to hand back its runs.
stopping=0
trap 'stopping=1' TERM INT HUP

# A run may crash or hang a worker, which should not cost the allocation.
for _ in {1..100}; do
  "${FLOWGRID:-flowgrid}" worker --coordinator "$coordinator" --slots "${SLURM_CPUS_PER_TASK:-1}" \
    --name "$(hostname):slurm-${SLURM_ARRAY_JOB_ID:-0}_${SLURM_ARRAY_TASK_ID:-0}" \
    --idle-exit "${FLOWGRID_IDLE:-60}" --outage-status 75 "$@"
  status=$?
  ((status != 75)) || exit 1
  # 2 is bad usage or a wrong token, and 126 and 127 a program that cannot be started.
  if ((stopping)) || [[ $status =~ ^(0|2|126|127)$ ]]; then break; fi
  sleep 1
done
exit "$status"
