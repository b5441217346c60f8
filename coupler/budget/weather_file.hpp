#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>

#include "coupler/budget/frame.hpp"
#include "coupler/core/error.hpp"
#include "coupler/farm/farm.hpp"
#include "coupler/farm/grid.hpp"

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

    bool has_rotor_drag = false;
    bool stress_is_mean = false;     ///< an accumulated stress comes as the mean over its period, and not as the sum
    bool assumes_sea_level = false;  ///< the heights count from it, and the files have no terrain

    template <class Archive>
    void serialize(Archive& archive) {
        archive(stress, has_mixing, has_roughness, has_fitch_power, physics, has_rotor_drag, stress_is_mean,
                assumes_sea_level);
    }
};

/// How one quantity was read, in words for the user.
struct Understood {
    std::string quantity;
    std::string variable;
    std::string unit;   ///< as the file states it
    std::string datum;  ///< what it is measured from or along, and over what period
    std::string typical;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(quantity, variable, unit, datum, typical);
    }
};

/// A value in SI units, as Understood gives it.
[[nodiscard]] std::string typical_text(double value, const std::string& unit);

/// The start and end of the time that a value is summed over. Both are unknown_start where the file does not say.
using Period = std::pair<Time, Time>;
inline constexpr Period unknown_period{unknown_start, unknown_start};

/// One file of model output, with those that add to it, open for reading.
class WeatherFile {
public:
    virtual ~WeatherFile() = default;

    [[nodiscard]] virtual const std::vector<Time>& times() const = 0;
    [[nodiscard]] virtual Grid grid() = 0;
    [[nodiscard]] virtual RunInfo info() = 0;

    /// A few numbers that tell one grid from another: its size, then some of its coordinates if the file has them.
    /// Throws InputError if the grid moves within the file.
    [[nodiscard]] virtual std::vector<double> grid_signature() = 0;

    /// Reads the cells and levels that each farm needs at one of the file's times, into `frames`.
    virtual void read(std::size_t record, std::span<const Footprint> farms, std::span<Frame> frames) = 0;

    /// Lists how each quantity is read, with its typical value over a farm's window at the middle time.
    [[nodiscard]] virtual std::vector<Understood> account(const Footprint& farm) = 0;
    /// The forecast's reference time, where that is known without reading the frame.
    [[nodiscard]] virtual Time start(std::size_t /*record*/) const { return unknown_start; }
    /// The period of an accumulated stress. It is unknown if it is the output step, or begins at a start that the file
    /// lacks.
    [[nodiscard]] virtual Period stress_period(std::size_t /*record*/) { return unknown_period; }

    /// The warnings about the file and about the values that have been read so far.
    Warnings notes;
};

/// A file that holds the winds, then those that add variables to its times.
using FileGroup = std::vector<std::string>;
using OpenWeather = std::function<std::unique_ptr<WeatherFile>(const FileGroup&)>;

/// Calls `read(levels)`, which fills the frames, with as few of the file's levels as reach the farms' heights. `hint`
/// carries that number from one frame to the next. Throws InputError, naming `source`, if the file has too few for a
/// farm's layer or control volume. A profile that ends below the farm's `profile_height` is accepted.
void read_enough_levels(const std::function<void(int)>& read, std::span<const Footprint> farms,
                        std::span<const Frame> frames, int file_levels, int& hint, const std::string& source);

}  // namespace twoscale
