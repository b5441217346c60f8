#pragma once

#include "adapters/cf/flux.hpp"
#include "adapters/cf/vectors.hpp"

namespace twoscale {

/// The stress, roughness, heat flux and boundary layer of a CF file.
class Surface {
public:
    Surface(Catalogue& catalogue, const VectorField& wind);

    /// Completes frames that have their levels. A stress over a period is given as its sum, in Pa s, unless
    /// `stress_is_mean`.
    void read(const FrameRequest& request) const;

    [[nodiscard]] StressSource source() const { return source_; }
    /// Whether the stress is handed on as a mean. It is if the case's key says that it is one, since its period may
    /// then follow only from the times of the whole run.
    [[nodiscard]] bool stress_is_mean() const {
        return stress_flux_.kind == Flux::Kind::Mean && stress_flux_.setting != "auto";
    }
    [[nodiscard]] bool has_roughness() const { return static_cast<bool>(roughness_); }
    [[nodiscard]] Period stress_period(std::size_t record) const { return stress_flux_.period(record); }

private:
    void find_stress(const VectorField& wind);
    void find_heat();
    void check_keys() const;
    /// The value of Frame::heat_period at one time.
    [[nodiscard]] double heat_period(std::size_t record) const;

    Catalogue& catalogue_;
    StressSource source_ = StressSource::Accumulated;
    VectorField stress_;
    Quantity friction_, roughness_, depth_, heat_, land_;
    Flux stress_flux_, heat_flux_;
    double heat_sign_ = 1;  ///< the factor that makes the heat flux positive upward
};

}  // namespace twoscale
