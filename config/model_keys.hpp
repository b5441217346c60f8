#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/schema.hpp"

// A case file's keys for reading each kind of weather model.

namespace twoscale {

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

[[nodiscard]] std::vector<Key> wrf_keys(WrfSpec& wrf);
[[nodiscard]] std::vector<Key> cf_keys(CfSpec& cf);

}  // namespace twoscale
