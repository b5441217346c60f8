#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/choices.hpp"

// A case file's keys for one farm.

namespace twoscale {

/// How to read a file that does not say it all itself.
struct FileSpec {
    std::string format = "auto";
    std::vector<std::string> layer;
    std::string crs;
    std::map<std::string, std::vector<std::string>> select;  ///< by column
    std::map<std::string, std::vector<std::string>> exclude;
    std::map<std::string, std::string> columns;  ///< by what they hold; empty where not given
    std::map<std::string, std::string> units;
};

struct TurbineSpec {
    std::string name;
    std::string curves;
    double diameter = missing;
    double hub_height = missing;
    double air_density = missing;  ///< at which the curves are given, kg/m³
    FileSpec curves_file = {};
};

struct FarmSpec {
    std::string where;  ///< `case.yaml:9`
    std::string name;
    std::string turbines;
    TurbineSpec turbine;
    std::vector<TurbineSpec> turbine_types;
    std::string boundary;
    std::string crs;
    Vec2 origin = missing_vector;  ///< latitude, longitude
    Representation representation = Representation::Auto;
    double z0 = missing;
    FileSpec turbines_file = {};
    FileSpec boundary_file = {};
    Interval in_service = {};
    HeldBy held_by = HeldBy::Auto;
};

struct NeighbourSpec : FarmSpec {};

[[nodiscard]] std::vector<Key> farm_keys(FarmSpec& farm);

}  // namespace twoscale
