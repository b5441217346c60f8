#pragma once

#include <deque>

#include "adapters/netcdf/dataset.hpp"
#include "adapters/series/names.hpp"

namespace twoscale {
class Document;
}

namespace twoscale::point {

/// An index along each of some dimensions.
using Indices = std::map<std::string, std::size_t>;

/// The named arrays of a NetCDF file, or of a windIO energy resource. That may be NetCDF, YAML, or YAML that includes
/// NetCDF, and may lie within a site or a system.
class Arrays {
public:
    Arrays(const std::string& path, const Choices& choices);

    std::string source;
    bool windio;
    std::vector<const Variable*> variables;
    std::vector<std::string> unused;  ///< the keys of a resource that are not among its variables
    Site site;                        ///< as far as the file states it outside its arrays

    /// Null if there is none of that name.
    [[nodiscard]] const Variable* find(const std::string& name) const;
    /// Throws InputError if there is none.
    [[nodiscard]] const Variable& operator[](const std::string& name) const;
    /// It is 1 if there is no such dimension.
    [[nodiscard]] std::size_t size(const std::string& dimension) const;
    [[nodiscard]] Label label(const Variable& variable) const;

    /// A variable's values at some indices, along the whole of its other dimensions.
    [[nodiscard]] std::vector<double> read(const Variable& variable, const Indices& at = {});
    /// The dates that a variable holds, in UTC.
    [[nodiscard]] std::vector<Time> times(const Variable& variable, const Choices& choices, Remarks& remarks);
    /// A coordinate's values in metres. There are none unless they are heights above the surface.
    [[nodiscard]] std::vector<double> heights(const std::string& name);

private:
    void read_resource(const Document& resource, const Choices& choices);
    void add(const Document& node, const std::string& name, bool timed);

    std::optional<Dataset> file_;
    std::deque<Variable> own_;  ///< those of YAML
    std::vector<std::string> dates_;
    std::map<std::string, std::vector<double>> values_;  ///< of a resource, which is small and is read piecemeal
    Indices sizes_;
};

/// Whether a variable holds dates: as numbers with a unit such as `hours since 2020-01-01`, or as text.
[[nodiscard]] bool holds_dates(const Variable& variable);

/// The indices at a place in the row-by-row order of some dimensions.
[[nodiscard]] Indices indices_at(std::size_t place, const std::vector<std::string>& dimensions, const Arrays& file);

inline constexpr std::size_t most_resource_values = 5000000;
inline constexpr const char* schema_remedy = "Compare the file with windIO's schema of an energy resource.";

}  // namespace twoscale::point
