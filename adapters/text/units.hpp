#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace twoscale {

/// A conversion between two units, through UDUNITS-2. The default one changes nothing.
class UnitConversion {
public:
    UnitConversion() = default;
    /// For a NetCDF variable's `units`. Throws InputError, opening with `source`, if there is no conversion.
    UnitConversion(const std::string& from, const std::string& to, const std::string& source);

    [[nodiscard]] double operator()(double value) const;
    void apply(std::span<double> values) const;

private:
    friend std::optional<UnitConversion> find_conversion(std::string_view from, const std::string& to);

    std::shared_ptr<void> converter_;  ///< null if the units are the same
};

/// The conversion from a unit as people or CF spell it (`kW`, `KW`, `[m/s]`, `ms-1`, `kts`, `°F`, `-`), or from just
/// its letters and digits in lower case, to a unit as UDUNITS spells it. The kind of `to` decides between kilonewtons
/// and knots. There is none if `from` is empty, unknown or of another kind.
[[nodiscard]] std::optional<UnitConversion> find_conversion(std::string_view from, const std::string& to);

[[nodiscard]] bool convertible(std::string_view from, const std::string& to);

}  // namespace twoscale
