#include "coupler/theory/momentum.hpp"
#include "coupler/theory/optimum.hpp"
#include "plugin/python/binding.hpp"

namespace twoscale::python {
namespace {

using Arguments = std::span<const double>;

/// The first argument says whether the second is an effective height, and not ζ.
Availability supply_in(Arguments a) {
    return a[0] != 0 ? Availability::from_height(a[1]) : Availability::linear(a[1]);
}

std::array<double, 7> optimum_in(Arguments a) {
    const OperatingPoint best = optimum_by_search({a[2], a[3], a[4], supply_in(a), {a[5]}});
    return {best.ct, best.ct_star, best.beta, best.cp_global, best.eta_ext, best.eta_int, best.eta_rot};
}

/// Binds a function of `count` numbers to one of a flat array of rows of those. A row with a NaN gives NaN.
template <class Formula>
void bind_rows(py::module_& module, const char* name, std::size_t count, Formula formula) {
    module.def(name, [count, formula](const py::buffer& buffer) {
        const std::vector<double> rows = from_python(buffer);
        std::vector<double> results;
        {
            const py::gil_scoped_release without_gil;
            const std::function<void()> check = signal_check();
            for (Arguments rest(rows); rest.size() >= count; rest = rest.subspan(count)) {
                check();
                const Arguments row = rest.first(count);
                decltype(std::array{formula(row)}) values;
                values.fill(missing);
                if (std::none_of(row.begin(), row.end(), [](double value) { return std::isnan(value); }))
                    values = std::array{formula(row)};
                results.insert(results.end(), values.begin(), values.end());
            }
        }
        return to_python(std::move(results));
    });
}

}  // namespace

void bind_theory(py::module_& module) {
    bind_rows(module, "solve_beta", 5, [](Arguments a) { return solve_beta({a[2], a[3], a[4]}, supply_in(a)); });
    bind_rows(module, "availability", 3, [](Arguments a) { return supply_in(a)(a[2]); });
    bind_rows(module, "optimum", 6, optimum_in);
    bind_rows(module, "momentum_demand", 4, [](Arguments a) { return momentum_demand({a[1], a[2], a[3]}, a[0]); });
    bind_rows(module, "power_coefficient", 2, [](Arguments a) { return power_coefficient(a[0], a[1]); });
    bind_rows(module, "power_density", 2, [](Arguments a) { return power_density(a[0], a[1]); });
    bind_rows(module, "disc_thrust", 1, [](Arguments a) { return disc_thrust_from_resistance(a[0]); });
    bind_rows(module, "disc_power", 1, [](Arguments a) { return disc_power(a[0]); });
    bind_rows(module, "layout_factor", 3, [](Arguments a) { return LayoutFactor{a[2]}(a[0], a[1]); });
    bind_rows(module, "rossby_corrected_height", 3,
              [](Arguments a) { return rossby_corrected_height(a[0], a[1], a[2]); });
    module.attr("default_c_chi") = LayoutFactor().c_chi;
    module.attr("default_gamma") = Resistance().gamma;
}

}  // namespace twoscale::python
