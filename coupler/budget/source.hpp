#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "twoscale/coupler/budget/frame.hpp"
#include "twoscale/coupler/farm/farm.hpp"
#include "twoscale/coupler/farm/grid.hpp"

// What an adapter for a weather model's output implements.

namespace twoscale {

enum class StressSource { Model, Accumulated, LogLawOverModelRoughness, LogLaw };

/// What an output file holds and how its run was set up.
struct RunInfo {
    StressSource stress = StressSource::Model;
    bool has_mixing = false;
    bool has_roughness = false;
    bool has_fitch_power = false;
    /// Settings that twins must share, as name and value.
    std::vector<std::pair<std::string, std::string>> physics;
    /// What is missing, what that costs, and how to get it.
    std::vector<std::string> shortcomings;
    bool has_rotor_drag = false;
    bool stress_is_mean = false;  ///< an accumulated stress comes as the mean over its period, and not as the sum
};

/// One file of model output, open for reading.
class OutputFile {
public:
    virtual ~OutputFile() = default;

    [[nodiscard]] virtual const std::vector<Time>& times() const = 0;
    [[nodiscard]] virtual Grid grid() = 0;
    [[nodiscard]] virtual RunInfo info() = 0;

    /// A few numbers that tell one grid from another: its size, then some of its coordinates if the file has them.
    /// Throws InputError if the grid moves within the file.
    [[nodiscard]] virtual std::vector<double> grid_signature() = 0;

    /// Reads the cells and levels that each farm needs at one of the file's times, into `frames`.
    virtual void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) = 0;
};

/// Opens the files of one run.
using OpenOutput = std::function<std::unique_ptr<OutputFile>(const std::string& path)>;

/// Calls `read(levels)`, which fills the frames, with as few of the file's levels as reach the farms' heights. `hint`
/// carries that number from one frame to the next. Throws InputError, naming `source`, if the file has too few for a
/// farm's layer or control volume. Of its profile it takes what there is.
void read_enough_levels(const std::function<void(int)>& read, std::span<const Footprint> farms,
                        std::span<const Frame> frames, int file_levels, int& hint, const std::string& source);

}  // namespace twoscale
