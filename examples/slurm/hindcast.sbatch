#!/usr/bin/env bash
#SBATCH --job-name=twoscale-hindcast
#SBATCH --requeue
# sbatch --ntasks=64 --time=2:00:00 hindcast.sbatch case.yaml
# A job that runs out of time resumes from the cache when it is submitted again.
set -euo pipefail
mpirun twoscale hindcast "$1"
