#include "coupler/series/series.hpp"

#include <fmt/format.h>

#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

bool depends_on(Measure measure, const Series& series, const Site& site) {
    using enum Measure;
    if (is_turbulence(measure) || series.has(measure)) return false;
    if (measure <= Density)
        return !known(site.density) && !series.has(Density) && !(series.has(Temperature) && series.has(Pressure));
    if (measure == InverseObukhovLength || measure == HeatFlux)
        return !series.has(InverseObukhovLength) && !series.has(HeatFlux);
    if (measure == Elevation) {
        // Only the elevation tells a pressure that is reduced to sea level from the site's own.
        const bool own_pressure = series.has(Pressure) && mean(series.nearest(Pressure, 0)->values) < 99000;
        const bool gives_density = !known(site.density) && !series.has(Density) && !own_pressure;
        return !known(site.elevation) && (gives_density || depends_on(Roughness, series, site));
    }
    if (measure == Roughness || measure == LandFraction)
        return !series.has(Roughness) && !known(site.roughness) && !site.sea;
    return measure != BoundaryLayerHeight || !known(site.boundary_layer_height);
}

}  // namespace

const MeasureFacts& facts_of(Measure measure) {
    static const std::vector<MeasureFacts> all{{"Wind speed", "m/s", {0, 75}},
                                               {"Wind direction", "degree", {-180, 360.5}},
                                               {"Eastward wind", "m/s", {-75, 75}},
                                               {"Northward wind", "m/s", {-75, 75}},
                                               {"Temperature", "K", {200, 335}},
                                               {"Pressure", "Pa", {5e4, 1.1e5}},
                                               {"Turbulence intensity", "1", {0, 9}},
                                               {"Speed's standard deviation", "m/s", {0, 20}},
                                               {"Air density", "kg/m³", {0.6, 1.7}},
                                               {"Friction velocity", "m/s", {0, 5}},
                                               {"Boundary-layer height", "m", {1, 7000}},
                                               {"Inverse Obukhov length", "1/m", {-90, 90}},
                                               {"Upward heat flux", "W/m²", {-900, 900}},
                                               {"Roughness length", "m", {1e-7, 10}},
                                               {"Displacement height", "m"},
                                               {"Elevation", "m"},
                                               {"Land fraction", "1"}};
    return all.at(static_cast<std::size_t>(measure));
}

void Site::fill_from(const Site& other) {
    for (double Site::*member :
         {&Site::roughness, &Site::density, &Site::boundary_layer_height, &Site::shear, &Site::displacement,
          &Site::elevation, &Site::land_fraction, &Site::climate_shear, &Site::turbulence})
        this->*member = value_or(this->*member, other.*member);
    heights_from_sea = heights_from_sea || other.heights_from_sea;
    merra = merra || other.merra;
}

std::vector<const Channel*> Series::all(Measure measure) const {
    std::vector<const Channel*> found;
    for (const Channel& channel : channels) {
        if (channel.measure == measure) found.push_back(&channel);
    }
    std::ranges::stable_sort(found, {}, [](const Channel* one) { return value_or(one->height, 0); });
    return found;
}

const Channel* Series::nearest(Measure measure, double height) const {
    const std::vector<const Channel*> found = all(measure);
    const auto apart = [&](const Channel* one) { return std::abs(value_or(one->height, 0) - height); };
    return found.empty() ? nullptr : std::ranges::min(found, {}, apart);
}

void Series::keep_times(const std::function<bool(std::size_t)>& test) {
    std::size_t kept = 0;
    for (std::size_t n = 0; n < times.size(); ++n) {
        if (!test(n)) continue;
        for (Channel& channel : channels) channel.values[kept] = channel.values[n];
        times[kept++] = times[n];
    }
    times.resize(kept);
    for (Channel& channel : channels) channel.values.resize(kept);
    std::erase_if(channels, [](const Channel& one) { return !is_wind(one.measure) && !known(mean(one.values)); });
}

void DistinctTexts::add(const std::string& text) {
    if (!one_of(text, texts_)) texts_.push_back(text);
}

std::string DistinctTexts::first(std::size_t most) const {
    std::vector<std::string> shown;
    for (std::size_t n = 0; n < std::min(most, texts_.size()); ++n) shown.push_back(in_quotes(texts_[n]));
    return join(shown) + (texts_.size() > most ? fmt::format(" and {} more", texts_.size() - most) : "");
}

void Remarks::warn_or_note(bool serious, Code code, const std::string& text) {
    serious ? warnings.add(code, text) : assumed.add(text);
}

void Remarks::refuse_or_warn(bool serious, Code code, const std::string& cause, const std::string& remedy) {
    if (serious) throw InputError(code, cause, remedy);
    warnings.add(code, cause + ". " + remedy);
}

void Remarks::count_fault(Code code, const std::string& fault, const std::string& column, std::size_t values) {
    if (values == 0) return;
    Fault& count = faults.try_emplace(fault, Fault{code}).first->second;
    count.columns.add(column);
    count.values += values;
}

void Remarks::sum_up() {
    if (!unused.all().empty()) assumed.add("Not used: " + unused.first(unused.all().size()) + ".");
    for (const auto& [fault, count] : faults)
        warnings.add(count.code, fmt::format("{} value(s) of {} {}", count.values, count.columns.first(3), fault));
}

void ask_questions(const Series& series, const Site& site, const Remarks& remarks) {
    for (const Question& question : remarks.questions) {
        if (depends_on(question.measure, series, site)) throw InputError(question.refusal);
    }
}

Vec2 place_on_earth(Vec2 position) {
    return position != Vec2{} && std::abs(position.y) <= 90 && std::abs(position.x) <= 360 ? position : missing_vector;
}

std::string in_quotes(const std::string& name) {
    return '"' + printable(name) + '"';
}

double mean_of(Measure measure, const std::vector<double>& values) {
    if (values.size() == 1) return values.front();
    if (measure != Measure::Direction) return mean(values);
    Vec2 sum;
    for (const double value : values) {
        if (known(value)) sum += downwind(value);
    }
    return sum == Vec2{} ? missing : wind_direction(sum);
}

}  // namespace twoscale::point
