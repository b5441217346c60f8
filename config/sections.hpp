#pragma once

#include <map>

#include "config/choices.hpp"
#include "coupler/core/numbers.hpp"
#include "coupler/core/time.hpp"
#include "coupler/internal/models.hpp"

// The settings of each section of a case file, with their defaults.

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

struct ClusterSpec {
    std::string where;
    std::string name;
    std::vector<std::string> farms;
};

struct InternalSpec : InternalParameters {
    InternalSpec()
        : InternalParameters{.model = internal_model_named("wake"),
                             .gamma = 2,
                             .c_chi = 0.14,
                             .drag_ratio = 0.01067,
                             .pitch = 0,
                             .direction_spread = 3} {}

    std::string table;
    std::string polar;
    std::string blade;
};

struct ExtractabilitySpec {
    ZetaModel model = ZetaModel::Auto;
    double zeta = missing;
    std::string calibration;

    [[nodiscard]] bool allows_flow() const {
        return (model == ZetaModel::Auto || model == ZetaModel::Flow) && !known(zeta);
    }
};

struct LoopSpec {
    std::string command;
    std::string model_output;
    int max_runs = 6;
    double tolerance = 0.005;
    double share = 0.95;
    double max_z0_fraction = missing;  ///< see use_model
};

struct WrfSpec {
    std::string fitch_tables;
    bool pert_coriolis = false;
    Vec2 geostrophic_wind = missing_vector;
};

struct CfSpec {
    std::map<std::string, std::string> variables;
    double member = missing;
    std::string accumulation = "auto";
    std::string winds = "auto";
    std::string height_above = "auto";
    std::string direction = "auto";
    Time accumulation_period = 0;  ///< 0 if not given
    std::string heat_accumulation = "auto";
    std::string heat_positive = "auto";

    template <class Archive>
    void serialize(Archive& archive) {
        archive(variables, member, accumulation, winds, height_above, direction, accumulation_period, heat_accumulation,
                heat_positive);
    }
};

/// What one column of a series holds, where its name does not say.
struct ColumnSpec {
    std::string where;
    std::string name;
    std::string holds;
    double height = missing;
    std::string unit;
    std::vector<std::string> good = {};
};

struct SectorSpec {
    double direction = missing;
    double frequency = missing;
    double scale = missing;  ///< Weibull's A, m/s
    double shape = missing;  ///< and k
};

/// For the wind at one point, as a series or as a climate. A series can stand for a climate, which so has its keys too.
struct PointSpec {
    double height = missing;
    Vec2 position = missing_vector;  ///< latitude, longitude
    std::string surface = "auto";
    double air_density = missing;
    double boundary_layer_height = missing;
    double shear = missing;

    std::vector<ColumnSpec> columns;
    double utc_offset = missing;
    std::string date_order = "auto";
    std::string direction = "auto";
    double direction_offset = 0;
    bool keep_stuck = false;

    std::vector<SectorSpec> sectors;
    double direction_step = 5;
    double speed_step = 0.5;

    double min_availability = 80;  ///< %
};

}  // namespace twoscale
