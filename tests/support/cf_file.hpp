#pragma once

#include <functional>

#include "adapters/cf/output.hpp"
#include "coupler/budget/weather_file.hpp"
#include "coupler/core/text.hpp"
#include "tests/support/scratch.hpp"

namespace twoscale::testing {

/// A small CF file to alter and write. As it comes it has 4 hours from 2024-03-10 on 7 × 7 cells round 55°N 2°E, with
/// a wind of (8, 6) m/s at 6 heights up to 450 m, air at 288 K, and a stress of (0.12, 0.09) Pa.
class CfFile {
public:
    /// The index along each of a variable's dimensions, by name; 0 along any other.
    using At = std::map<std::string, int>;
    using Values = std::function<double(At)>;

    CfFile();

    CfFile& dimension(const std::string& name, int length);
    /// `dimensions` and `attributes` are as CDL has them, without the variable's name: "time, lat", "units=\"m\"".
    /// Single quotes stand for double ones.
    CfFile& add(const std::string& name, const std::string& dimensions, const std::string& attributes, Values values,
                const std::string& type = "double");
    CfFile& add(const std::string& name, const std::string& dimensions, const std::string& attributes, double value);
    /// A coordinate, and its dimension.
    CfFile& axis(const std::string& name, const std::string& attributes, const std::vector<double>& values);
    CfFile& describe(const std::string& name, const std::string& attributes);
    /// The names have spaces between them.
    CfFile& drop(const std::string& names);
    /// Drops every other field, but no coordinate.
    CfFile& keep(const std::string& names);
    /// Turns the grid by 30° anticlockwise, so that its latitude and longitude have both dimensions.
    CfFile& turn();

    /// Returns the path.
    std::string write(const Scratch& scratch, const std::string& name = "c.nc") const;

private:
    struct Entry {
        std::string dimensions, attributes, type;
        Values values;
    };
    std::map<std::string, int> dimensions_;
    std::map<std::string, Entry> variables_;
};

inline constexpr Time march_10 = 1710028800;
inline constexpr const char* aloft = "time, z, y, x";
inline constexpr const char* at_surface = "time, y, x";

/// A file at some hours whose stress lies along the wind, with the size that `stress` gives for each record.
[[nodiscard]] CfFile with_stress(const std::vector<double>& hours, const std::string& attributes,
                                 const std::vector<double>& stress);

/// A file with one hour of the forecast that began at the hour `reference`. Its u grows by 0.1 m/s an hour.
[[nodiscard]] CfFile one_time(double hour, double reference);

/// The middle cell of some files, as the CF reader gives it for a farm layer of 375 m.
[[nodiscard]] Frame read_middle(const FileGroup& files, const CfOptions& options = {}, std::size_t record = 0);

/// Runs a command on a case of four turbines at 55°N 2°E. `control` and `keys` are YAML.
Outcome run_case(const Scratch& scratch, const std::string& control, const std::string& keys = "",
                 const std::string& command = "twoscale hindcast");

/// The warnings that a file has before any of its values are read.
[[nodiscard]] inline std::string notes_of(const std::unique_ptr<WeatherFile>& file) {
    static_cast<void>(file->info());
    return join(file->notes.all(), "\n");
}

}  // namespace twoscale::testing
