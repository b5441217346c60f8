#!/usr/bin/env bash
#SBATCH --job-name=twoscale-loop
# One link of the chain that submit-loop makes: loop-step.sbatch CASE start|model|couple
set -uo pipefail
if [ "$2" = model ]; then
    twoscale run "$1" --step model
else
    # Every rank exits with 3 while the loop has not converged, which mpirun need not report.
    OMPI_MCA_orte_execute_quiet=1 mpirun twoscale run "$1" --step "$2"
fi
status=$?
[ "$status" = 0 ] || [ "$status" = 3 ]
