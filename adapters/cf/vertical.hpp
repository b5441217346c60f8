#pragma once

#include "adapters/cf/levels.hpp"

namespace twoscale {

/// The heights, pressure and density of a CF file's levels, from whichever of them it holds and hydrostatic balance.
class Vertical {
public:
    /// Also reverses the catalogue's z if that runs downward, and says what stands in for each quantity that is absent.
    explicit Vertical(Catalogue& catalogue);

    /// Fills each frame's height, pressure, density and terrain. Some of its levels may be underground. Its interfaces
    /// are those that the file states, and missing where it states none.
    void read(const FrameRequest& request) const;

    /// The height of the surface in a window; zeros if the file has none.
    [[nodiscard]] Field terrain(std::size_t record, const Window& window) const;
    /// Whether the levels are of constant pressure, and so may cut the surface.
    [[nodiscard]] bool isobaric() const { return levels_.values.unit == "Pa" && !levels_.follows_surface; }
    /// The lowest level's rough height above the surface, in the middle of the grid, m.
    [[nodiscard]] double lowest_height() const;
    /// How the levels' heights are found.
    [[nodiscard]] Understood account() const;
    /// Whether the heights count from sea level, and no terrain says where the surface is.
    [[nodiscard]] bool assumes_sea_level() const { return !terrain_ && above_ != Above::Surface; }

private:
    enum class Above { Surface, Sea, Unstated };
    struct Air;
    void find_air();
    void find_bounds(const Quantity& field);
    [[nodiscard]] Above datum_of(const Quantity& heights) const;
    [[noreturn]] void refuse_heights() const;
    void warn_of_absences() const;
    [[nodiscard]] std::vector<double> middle_column(const Quantity& quantity) const;
    [[nodiscard]] double balance(Frame& frame, const Air& air, int cell) const;
    void bound_layers(Frame& frame, const Air& air, int cell) const;
    void check_datum(const Frame& frame, double misfit) const;

    Catalogue& catalogue_;
    Quantity height_, pressure_, temperature_, humidity_, surface_pressure_, surface_temperature_, terrain_;
    Levels levels_;                 ///< by the coordinate, but its bounds may be a field's
    Quantity bounded_;              ///< the heights or pressures that those bounds belong to
    Above above_ = Above::Surface;  ///< from where height_ counts
    bool potential_ = false;        ///< whether temperature_ is a potential temperature
    bool mixing_ratio_ = false;     ///< whether humidity_ is one
    bool middles_ = false;          ///< height_ is half way between each layer's bounds, as WRF's is
};

}  // namespace twoscale
