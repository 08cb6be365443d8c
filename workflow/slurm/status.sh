#!/bin/sh
# Tells Snakemake how a Slurm job stands. Without this it would wait for ever on a job
# that was cancelled or ran out of time.
job=${1%%;*} # --parsable may add the cluster's name

# The controller forgets a job some minutes after its end. The accounts, if kept, do not.
answer=$(squeue --noheader --states=all --jobs="$job" --format=%T 2>&1)
case $answer in
  '' | *'Invalid job id'*) answer=$(sacct --noheader --allocations --parsable2 --jobs="$job" --format=State 2>/dev/null) ;;
esac

case $answer in
  COMPLETED) echo success ;;
  '' | BOOT_FAIL | CANCELLED* | DEADLINE | FAILED | NODE_FAIL | OUT_OF_MEMORY | PREEMPTED | TIMEOUT) echo failed ;;
  *) echo running ;; # also while the controller does not answer
esac
