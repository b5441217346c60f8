#pragma once

#include "adapters/cf/formula.hpp"

namespace twoscale {

/// The heights, pressure and density of a CF file's levels, from whichever of them it holds and hydrostatic balance.
class Vertical {
public:
    /// Also sets the catalogue's vertical flip.
    explicit Vertical(Catalogue& catalogue);

    /// Fills each frame's height, pressure, density and terrain on the lowest `levels`, some of which may be
    /// underground. Its interfaces are those that the file states, and missing where it states none.
    void read(std::size_t record, std::span<const Window> windows, int levels, std::span<Frame> frames) const;

    /// The height of the surface in a window; zeros if the file has none.
    [[nodiscard]] Field terrain(std::size_t record, const Window& window) const;
    /// Whether the levels are of constant pressure, and so may cut the surface.
    [[nodiscard]] bool isobaric() const;
    /// The lowest level's rough height above the surface, in the middle of the grid, m.
    [[nodiscard]] double lowest_height() const;
    /// Whether the file states the bounds of its layers.
    [[nodiscard]] bool bounded() const { return !formula_.bounds.empty() || lower_; }
    /// Warns of each quantity that the file lacks, and says what stands in for it.
    void warn(Warnings& notes) const;
    /// The variables in use, each with what it is and what it is measured from.
    [[nodiscard]] std::vector<Part> parts() const;
    /// How the levels' heights are found, in words.
    [[nodiscard]] std::string datum() const;
    /// The coordinate that gives the levels, if one does.
    [[nodiscard]] const Variable* coordinate() const { return coordinate_; }
    /// Whether the heights count from sea level, and no terrain says where the surface is.
    [[nodiscard]] bool assumes_sea_level() const { return !terrain_ && above_ != Above::Surface; }

private:
    enum class Above { Surface, Sea, Unstated };
    [[nodiscard]] Above datum_of(const Variable& variable) const;
    [[noreturn]] void refuse_heights() const;
    void check_datum(const Frame& frame, double misfit) const;
    void find_bounds(const Quantity& field);
    void read_coordinate();
    void read_formula(const Variable& coordinate);
    [[nodiscard]] std::vector<double> middle_column(const Quantity& quantity) const;
    [[nodiscard]] bool top_first() const;
    struct Air;
    [[nodiscard]] double balance(Frame& frame, const Air& air, int cell) const;
    [[nodiscard]] std::pair<double, double> reach(const Frame& frame, const Air& air, int k, int cell) const;
    void bound_layers(Frame& frame, const Air& air, int cell) const;

    const Catalogue& catalogue_;
    Quantity height_, pressure_, temperature_, humidity_, surface_pressure_, surface_temperature_, terrain_;
    Quantity lower_, upper_;  ///< the bounds of height_ or of pressure_
    LevelFormula formula_;    ///< also holds a coordinate of plain heights or pressures
    const Variable* coordinate_ = nullptr;
    Above above_ = Above::Surface;  ///< of height_, or else of a coordinate of plain heights
    bool potential_ = false;        ///< whether temperature_ is a potential temperature
    bool middles_ = false;          ///< height_ is half way between each layer's bounds, as WRF's is
};

}  // namespace twoscale
