// twoscale for C++ programs: runs a case file as the command does. See docs/library.md.
#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

#include "coupler/core/error.hpp"
#include "coupler/core/numbers.hpp"

namespace twoscale {

/// The commands of those names.
enum class CaseCommand { Diagnose, Hindcast, Couple };

/// The headline figures of a farm or a cluster, after spin-up. One that is undefined is NaN, which `known` tells.
struct FarmHeadline {
    std::string name;
    bool cluster = false;  ///< made of other farms of the case, so leave it out of a total

    // From twin runs.
    double beta = missing;  ///< the share of the wind that the farm leaves: the median
    double m = missing;     ///< the momentum availability M: the median
    double zeta = missing;  ///< the extractability ζ: fitted

    // From Hindcast and Couple. Energies are over `hours`, which for a wind climate are a year.
    double beta_coupled = missing;  ///< the median
    double hours = missing;
    double gross_mwh = missing;        ///< with each turbine alone
    double no_blockage_mwh = missing;  ///< with the turbines' wakes on each other
    double net_mwh = missing;
    /// 1 − net/no_blockage. It holds most of what a wake model calls wake loss, so never add the two.
    double blockage_loss = missing;
    double blockage_loss_low = missing;  ///< the ends of its 95% interval
    double blockage_loss_high = missing;
    double yearly_net_mwh = missing;  ///< of a mean year, if the record covers one
};

struct CaseResult {
    std::vector<FarmHeadline> farms;    ///< in the case's order, and then its clusters
    std::vector<std::string> warnings;  ///< show these wherever the figures are shown
    std::filesystem::path output_folder;
};

/// Runs a case in this process, which needs no MPI, and replaces the files in its output folder. Throws InputError,
/// with the cause and the remedy, for a fault in the input, and another std::exception for any other failure.
CaseResult run_case(const std::filesystem::path& case_file, CaseCommand command);

/// The same, shared among the ranks of a communicator. Each of them must call it alike, and each gets the whole result
/// or the same exception.
CaseResult run_case(const std::filesystem::path& case_file, CaseCommand command, MPI_Comm communicator);

}  // namespace twoscale
