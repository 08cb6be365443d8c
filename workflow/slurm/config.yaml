# A Slurm profile for Snakemake 7:
#
#   snakemake --snakefile workflow/Snakefile --configfile my-study.yaml --profile workflow/slurm
#
# Set SBATCH_PARTITION and SBATCH_ACCOUNT if your cluster needs them. Snakemake 8 and
# later need no profile: see docs/cluster.md.
cluster: >-
  sbatch --parsable --job-name=pathway-{rule} --cpus-per-task={threads}
  --mem={resources.mem_mb} --time={resources.runtime} --output=.snakemake/slurm-%j.log
cluster-status: status.sh
cluster-cancel: scancel
jobs: 100
retries: 2
latency-wait: 60
