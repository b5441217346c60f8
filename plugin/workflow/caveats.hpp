#pragma once

#include "adapters/results/results.hpp"
#include "config/case.hpp"
#include "coupler/core/sum.hpp"

namespace twoscale {

/// Says so if a diagnosed farm run has collapsed, or its ζ is far from what the control run alone gives.
void warn_of_twin(const FarmResult& result, const Case& settings, Warnings& warnings);

/// What may be weak in one time's solution.
enum class Concern {
    ShortTwin,
    ShadedTwin,
    UnknownWeather,
    TooShort,
    TooDeep,
    Narrow,
    AboveIdeal,
    HeldToIdeal,
    Uncalibrated,
    NoTemperature,
    NoUpperAir,
    NoDepth,
    NoStability,
    Count
};

/// How much of one farm's energy each concern touches.
class Concerns {
public:
    void add(const Row& row, double hours, const Footprint& footprint, const Calibration& calibration,
             const Case& settings);
    void merge(const Concerns& other);

    /// Says what the loss and its interval rest on, where that is weak.
    void warn_of_hindcast(const FarmResult& result, const Case& settings, Warnings& warnings) const;
    /// Says what the flow model had to assume, and where it could not be used.
    void warn_of_flow(const FarmResult& result, const Case& settings, Warnings& warnings) const;

    template <class Archive>
    void serialize(Archive& archive) {
        archive(energies_, without_flow_);
    }

private:
    [[nodiscard]] double share(Concern concern, const FarmResult& result) const;

    std::vector<Sum> energies_ = std::vector<Sum>(static_cast<std::size_t>(Concern::Count));  ///< without blockage, MWh
    std::size_t without_flow_ = 0;  ///< times that needed the flow model, and have no result of it
};

}  // namespace twoscale
