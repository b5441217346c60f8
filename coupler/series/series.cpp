#include "coupler/series/series.hpp"

#include <fmt/format.h>

#include <array>

#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 17> measure_labels{{{"Wind speed", "m/s"},
                                                                              {"Wind direction", "°"},
                                                                              {"Eastward wind", "m/s"},
                                                                              {"Northward wind", "m/s"},
                                                                              {"Temperature", "K"},
                                                                              {"Pressure", "Pa"},
                                                                              {"Turbulence intensity", ""},
                                                                              {"Speed's standard deviation", "m/s"},
                                                                              {"Air density", "kg/m³"},
                                                                              {"Friction velocity", "m/s"},
                                                                              {"Boundary-layer height", "m"},
                                                                              {"Inverse Obukhov length", "1/m"},
                                                                              {"Upward heat flux", "W/m²"},
                                                                              {"Roughness length", "m"},
                                                                              {"Displacement height", "m"},
                                                                              {"Elevation", "m"},
                                                                              {"Land fraction", ""}}};

bool depends_on(Measure measure, const Series& series, const Site& site) {
    const auto has = [&](Measure one) { return !series.all(one).empty(); };
    const bool has_density =
        known(site.density) || has(Measure::Density) || (has(Measure::Temperature) && has(Measure::Pressure));
    switch (measure) {
        case Measure::Temperature:
        case Measure::Pressure:
        case Measure::Density:
            return !has_density && !has(measure);
        case Measure::InverseObukhovLength:
        case Measure::HeatFlux:
            return !has(Measure::InverseObukhovLength) && !has(Measure::HeatFlux);
        case Measure::Turbulence:
        case Measure::SpeedDeviation:
            return false;
        case Measure::BoundaryLayerHeight:
            return !has(measure) && !known(site.boundary_layer_height);
        case Measure::Roughness:
        case Measure::Elevation:
        case Measure::LandFraction:
            return !has(Measure::Roughness) && !known(site.roughness) && !site.sea;
        default:
            return !has(measure);
    }
}

}  // namespace

void Site::fill_from(const Site& other) {
    for (double Site::*member :
         {&Site::roughness, &Site::density, &Site::boundary_layer_height, &Site::shear, &Site::displacement,
          &Site::elevation, &Site::land_fraction, &Site::climate_shear, &Site::turbulence})
        this->*member = value_or(this->*member, other.*member);
    heights_from_sea = heights_from_sea || other.heights_from_sea;
    merra = merra || other.merra;
}

void DistinctTexts::add(const std::string& text) {
    if (!one_of(text, texts_)) texts_.push_back(text);
}

void Remarks::warn_or_note(bool serious, Code code, const std::string& text) {
    if (serious) {
        warnings.add(code, text);
    } else {
        assumed.add(text);
    }
}

void Remarks::count_fault(Code code, const std::string& fault, const std::string& column, std::size_t values) {
    if (values == 0) return;
    FaultCount& count = faults.try_emplace(fault, FaultCount{code}).first->second;
    count.columns.add(in_quotes(column));
    count.values += values;
}

Warnings Remarks::fault_warnings() const {
    Warnings all;
    for (const auto& [fault, count] : faults)
        all.add(count.code, fmt::format("{} value(s) of {} {}", count.values, first_few(count.columns, 3), fault));
    return all;
}

void ask_questions(const Series& series, const Site& site, const Remarks& remarks) {
    for (const Question& question : remarks.questions) {
        if (depends_on(question.measure, series, site)) throw InputError(question.refusal);
    }
}

void cut_to(Series& series, Interval period) {
    const auto earlier = static_cast<std::ptrdiff_t>(count_within(series.times, {.until = period.from}));
    series.start = series.times.front();
    std::erase_if(series.times, [&](Time time) { return !period.holds(time); });
    for (Channel& channel : series.channels) {
        channel.values.erase(channel.values.begin(), channel.values.begin() + earlier);
        channel.values.resize(series.times.size());
    }
    std::erase_if(series.channels,
                  [](const Channel& one) { return one.measure > Measure::North && !known(mean(one.values)); });
}

Vec2 place_on_earth(Vec2 position) {
    return position != Vec2{} && std::abs(position.y) <= 90 && std::abs(position.x) <= 360 ? position : missing_vector;
}

std::string first_few(const DistinctTexts& texts, std::size_t most) {
    std::vector<std::string> shown = texts.all();
    if (shown.size() <= most) return join(shown);
    shown.resize(most);
    return fmt::format("{} and {} more", join(shown), texts.all().size() - most);
}

std::string in_quotes(const std::string& name) {
    return '"' + printable(name) + '"';
}

std::vector<const Channel*> Series::all(Measure measure) const {
    std::vector<const Channel*> found;
    for (const Channel& channel : channels) {
        if (channel.measure == measure) found.push_back(&channel);
    }
    std::stable_sort(found.begin(), found.end(), [](const Channel* a, const Channel* b) {
        return value_or(a->height, 0) < value_or(b->height, 0);
    });
    return found;
}

const Channel* Series::nearest(Measure measure, double height) const {
    const Channel* best = nullptr;
    const auto apart = [&](const Channel* channel) { return std::abs(value_or(channel->height, 0) - height); };
    for (const Channel* channel : all(measure)) {
        if (best == nullptr || apart(channel) < apart(best)) best = channel;
    }
    return best;
}

const char* name_of(Measure measure) {
    return measure_labels.at(static_cast<std::size_t>(measure)).first;
}

const char* unit_of(Measure measure) {
    return measure_labels.at(static_cast<std::size_t>(measure)).second;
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
