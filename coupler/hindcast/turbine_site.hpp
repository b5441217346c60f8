#pragma once

#include <deque>

#include "coupler/budget/diagnosis.hpp"
#include "coupler/farm/plane.hpp"
#include "coupler/hindcast/options.hpp"

namespace twoscale {

/// The undisturbed air at all of a site's turbines at one time.
struct SiteWeather {
    std::vector<field::Air> airs;           ///< of each farm that is no cluster, and each neighbour that has its own
    std::vector<float> tables;              ///< of the pressure in each of those
    std::vector<field::Undisturbed> winds;  ///< by turbine
    bool running = false;                   ///< whether any turbine is
};

/// The turbines of a case's farms and then of its neighbours, on one plane. Each farm or neighbour is a group of them.
class TurbineSite {
public:
    /// The set and `beside` must outlive the object. A known `cf0` sets the surface's stress in place of the weather's.
    TurbineSite(const FarmSet& set, double cf0, const NeighbourWeather* beside = nullptr);
    TurbineSite(const TurbineSite&) = delete;
    TurbineSite& operator=(const TurbineSite&) = delete;

    [[nodiscard]] const std::vector<field::FieldTurbine>& turbines() const { return turbines_; }
    [[nodiscard]] std::size_t groups() const { return groups_; }

    /// The farm that stands in an air, or else the nearest.
    [[nodiscard]] std::size_t farm_of(std::size_t air) const { return places_[air].farm; }

    /// Fills `weather`, whose room is used again. The diagnoses of `beside` follow the set's, and any other neighbour
    /// stands in the air of the nearest farm. The air is worked out only if some turbine runs, or if the caller may
    /// `run_anyway`.
    void find_weather(const Block<Diagnosis>& diagnoses, std::size_t time, SiteWeather& weather,
                      bool run_anyway = false) const;

private:
    /// Where an air is known.
    struct Place {
        std::size_t row;  ///< of the diagnoses
        const Footprint* footprint;
        std::size_t farm;
        std::size_t group;  ///< that stands there
        double turn;        ///< from the plane's x axis to true east, radians
    };
    /// A type of turbine in one air.
    struct Rotor {
        std::size_t air;
        field::Curves curves;
    };
    struct Detail {
        const Turbine* turbine;
        std::size_t rotor;
        std::size_t number;  ///< in its group
    };
    void add_group(const Farm& farm, std::size_t air, const Plane& plane);

    double cf0_;
    std::vector<Place> places_;
    std::size_t groups_ = 0;
    std::deque<Rotor> rotors_;  ///< the turbines point into it
    std::vector<field::FieldTurbine> turbines_;
    std::vector<Detail> details_;
};

/// The speed at which a farm's mean rotor reads its curves with no turbine upwind, m/s. Missing if the time has no
/// wind.
[[nodiscard]] double rotor_wind(const Diagnosis& diagnosis);
[[nodiscard]] double rotor_density(const Diagnosis& diagnosis);

}  // namespace twoscale
