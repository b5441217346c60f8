#include <fmt/format.h>

#include <numeric>

#include "adapters/projection/projection.hpp"
#include "coupler/hindcast/prepared_site.hpp"
#include "coupler/hindcast/typical.hpp"
#include "plugin/python/binding.hpp"
#include "plugin/workflow/options.hpp"
#include "plugin/workflow/weather.hpp"

namespace twoscale::python {
namespace {

/// A prepared site that takes layouts in the coordinates of its case's farm.
class CaseSite {
public:
    explicit CaseSite(const std::string& text) {
        const py::gil_scoped_release without_gil;
        std::unique_lock lock = lock_readers();
        Communicator alone;
        const Case settings = point_case(alone, text, "Site");
        if (!settings.by_turbine() || !settings.extractability.calibration.empty())
            throw InputError("site-needs-default-models", "a Site serves only the default models, with no calibration",
                             "Remove internal.model and extractability, or call hindcast for each layout.");
        const Job job(alone, settings);
        CaseWeather weather = read_weather(job, open_inputs(alone, settings), Stage::Hindcast);
        const HindcastOptions options = hindcast_options(settings, weather.set, weather.warnings);
        static_cast<void>(typical_weather(alone, *weather.source, weather.set));  // which checks the curves against it
        lock.unlock();
        std::erase_if(weather.set.neighbours,
                      [&](const Neighbour& one) { return settings.neighbours[one.entry].held_by == HeldBy::Control; });
        site_ = std::make_unique<PreparedSite>(weather.set, *weather.source, options, signal_check());
        const FarmSpec& farm = settings.farms.front();
        system_ = known(farm.origin) ? local_system({farm.origin.y, farm.origin.x}) : farm.crs;
        warnings = weather.warnings.all();
    }

    /// Each turbine's yearly energy, MWh.
    [[nodiscard]] py::object energy(const py::buffer& east, const py::buffer& north, bool degrees) const {
        const std::vector<Vec2> positions = on_map(from_python(east), from_python(north), degrees);
        const Layout& prepared = site_->set().farms.front().on_map;
        if (prepared.types.size() > 1 && positions.size() != prepared.turbines.size())
            throw InputError("layout-size",
                             fmt::format("the layout has {} turbines, and the site's farm has {} of several types",
                                         positions.size(), prepared.turbines.size()),
                             "Give as many, in the same order, so that each keeps its type.");
        std::vector<std::size_t> likes(positions.size());
        if (prepared.types.size() > 1) std::iota(likes.begin(), likes.end(), 0);
        std::vector<double> energies;
        {
            const py::gil_scoped_release without_gil;
            energies = site_->energy({turbines_at(positions, likes)}, signal_check());
        }
        return to_python(std::move(energies));
    }

    /// Each turbine's inflow in m/s and power in W, by state and turbine, in undisturbed winds of its own. `likes` has
    /// the number of the prepared turbine whose type each takes.
    [[nodiscard]] py::tuple solve(const py::buffer& east, const py::buffer& north,
                                  const std::vector<std::size_t>& likes, const py::buffer& speeds,
                                  const py::buffer& veers) const {
        const std::vector<double> own_speeds = from_python(speeds);
        const std::vector<double> own_veers = from_python(veers);
        const PreparedSite::Trial trial{turbines_at(on_map(from_python(east), from_python(north), false), likes),
                                        own_speeds, own_veers};
        if (own_speeds.size() != site_->states() * likes.size() || own_veers.size() != own_speeds.size())
            throw py::value_error("expected a wind for each state and turbine");
        std::vector<double> inflows;
        std::vector<double> powers;
        {
            const py::gil_scoped_release without_gil;
            site_->solve(trial, signal_check(), [&](std::size_t, std::span<const field::TurbineState> turbines) {
                for (const field::TurbineState& turbine : turbines) {
                    inflows.push_back(turbine.inflow);
                    powers.push_back(turbine.power);
                }
            });
        }
        return py::make_tuple(to_python(std::move(inflows)), to_python(std::move(powers)));
    }

    std::vector<std::string> warnings;

private:
    [[nodiscard]] std::vector<Vec2> on_map(const std::vector<double>& east, const std::vector<double>& north,
                                           bool degrees) const {
        std::vector<Vec2> positions;
        for (std::size_t n = 0; n < east.size(); ++n) positions.push_back({east[n], north.at(n)});
        if (positions.empty() || !std::all_of(positions.begin(), positions.end(), [](Vec2 at) { return known(at); }))
            throw InputError("no-turbines", "the layout is empty, or has a position that is no number",
                             "Give a position for each turbine.");
        const bool mapped = site_->set().geographic;
        if (degrees ? !mapped : mapped && system_.empty())
            throw InputError(
                "no-system",
                fmt::format("the layout is in {}, and the site's farm has no crs or origin",
                            degrees ? "degrees" : "x and y"),
                fmt::format("Give {}, or give that farm a crs or an origin.", degrees ? "x and y" : "lat and lon"));
        if (mapped && !degrees) to_longitude_latitude(system_, positions, "the layout");
        return positions;
    }

    [[nodiscard]] std::vector<Turbine> turbines_at(const std::vector<Vec2>& positions,
                                                   const std::vector<std::size_t>& likes) const {
        std::vector<Turbine> turbines;
        for (std::size_t n = 0; n < positions.size(); ++n)
            turbines.push_back({positions[n], site_->set().farms.front().on_map.turbines.at(likes.at(n)).type});
        return turbines;
    }

    std::unique_ptr<const PreparedSite> site_;
    std::string system_;  ///< of x and y; empty if the case names none
};

}  // namespace

void bind_site(py::module_& module) {
    py::class_<CaseSite>(module, "Site")
        .def(py::init<const std::string&>())
        .def("energy", &CaseSite::energy)
        .def("solve", &CaseSite::solve)
        .def_readonly("warnings", &CaseSite::warnings);
}

}  // namespace twoscale::python
