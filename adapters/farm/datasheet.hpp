#pragma once

#include "adapters/farm/choices.hpp"

namespace twoscale {

/// The headings, labels and keys, folded, that give the air density of a turbine's curves.
inline const Names air_density_names{"airdensity",          "density",       "rho",
                                     "referenceairdensity", "refairdensity", "referencedensity",
                                     "refdensity",          "airdens",       "luftdichte"};

/// A turbine as its file gives it. A size that the file lacks is 0.
struct Datasheet {
    TurbineType type;
    double air_density = missing;  ///< at which the curves hold, kg/m³
    std::string free_text;         ///< titles and comments, which are checked and never applied
    bool has_cut_out = false;      ///< whether the file states a cut-out speed beside its curves
    Account account;               ///< of the file, once that has been read

    void add_row(double speed, double power, double ct);
    /// Makes the curves start and end at these speeds, of which either may be missing.
    void limit_speeds(double cut_in, double cut_out, FarmFile& file);
    void limit_power(double rated);
    /// Brings the curves to the standard air density, checks them, and drops the idle rows at either end.
    void finish(FarmFile& file);
};

/// Adds a turbine that a layout's own file defines for a label. For an empty label, its name becomes the label.
void bring_type(LayoutFile& layout, Datasheet sheet, const std::string& label, FarmFile& file);

/// Curves for a turbine of which only the size is known.
[[nodiscard]] TurbineType generic_turbine(double diameter, double rated_power);

}  // namespace twoscale
