#include "adapters/series/arrays.hpp"

#include <fmt/format.h>
#include <netcdf.h>

#include "adapters/netcdf/units.hpp"
#include "adapters/series/channels.hpp"
#include "adapters/series/dates.hpp"
#include "adapters/text/headings.hpp"
#include "adapters/windio/document.hpp"
#include "adapters/windio/windio.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

/// Whether a key of a resource is one of its arrays that are read.
bool is_resource_array(const std::string& name, const Choices& choices) {
    const auto meaning = meaning_of({name}, choices);
    return (meaning && !is_wind(meaning->measure)) ||
           one_of(name, words("time wind_speed wind_direction probability sector_probability weibull_a weibull_k "
                              "height reference_height x y operating"));
}

/// The numbers of nested lists of a shape, row by row.
void flatten(const Document& data, std::span<const std::size_t> shape, std::vector<double>& values) {
    if (shape.empty()) return values.push_back(lower(data.text()) == ".nan" ? missing : data.number());
    if (!data.is_list() || data.size() != shape[0])
        data.refuse("lengths-differ", "this row is not as long as the first");
    for (std::size_t n = 0; n < shape[0]; ++n) flatten(data.item(n), shape.subspan(1), values);
}

/// Aliases may repeat a list without end, so the shape is bounded before any value is read.
std::vector<std::size_t> shape_of(const Document& data) {
    std::vector<std::size_t> shape;
    double count = 1;
    for (Document level = data; level.is_list(); level = level.item(0)) {
        count *= static_cast<double>(shape.emplace_back(level.size()));
        if (count == 0 || count > most_resource_values || shape.size() > 6)
            data.refuse("array-shape", "a list is empty, too large or nested too deep here");
    }
    return shape;
}

std::vector<std::string> dimensions_of(const Document& node, const std::string& name, std::size_t rank, bool timed) {
    if (node.has("dims")) {
        const std::vector<std::string> names = node["dims"].texts();
        // windIO's own example gives sizes in place of names.
        return timed && !names.empty() && parse_number(names[0]) ? words("time height") : names;
    }
    const bool coordinate = one_of(name, {"time", "height", "x", "y"}) || (!timed && name.starts_with("wind_"));
    return words(rank != 1 ? "" : coordinate ? name : timed ? "time" : "wind_direction");
}

}  // namespace

Arrays::Arrays(const std::string& path, const Choices& choices) : source(path), windio(is_windio(path)) {
    if (windio) {
        Document node = Document::load(path);
        for (const char* key : {"site", "energy_resource"}) {
            if (node.has(key)) node = node[key];
        }
        const std::string netcdf = node.included_netcdf("wind_resource");
        if (netcdf.empty()) {
            read_resource(node["wind_resource"], choices);
            return;
        }
        source = netcdf;
    }
    variables = file_.emplace(source, false).variables();
    const Variable* time = find("time");
    const bool undated =
        find("probability") != nullptr || find("weibull_a") != nullptr || (time != nullptr && !holds_dates(*time));
    windio = windio || (find("wind_direction") != nullptr && undated);
    std::erase_if(variables, [&](const Variable* one) {
        const bool wanted = one->rank() <= most_dimensions && (!windio || is_resource_array(one->name, choices));
        if (!wanted && one->name != "wind_turbine") unused.push_back(one->name);
        return !wanted;
    });
    for (const Variable* variable : variables) {
        for (std::size_t n = 0; n < variable->rank(); ++n) sizes_[variable->dimensions[n]] = variable->shape[n];
    }
    if (windio && std::ranges::any_of(sizes_, [](const auto& one) { return one.second == 0; }))
        throw InputError("lengths-differ", source + " has a dimension with no values", schema_remedy);
    for (const char* name : {"elevation", "site_elevation", "altitude"})
        site.elevation = value_or(site.elevation, file_->number(nullptr, name));
}

void Arrays::read_resource(const Document& resource, const Choices& choices) {
    for (const std::string& name : resource.keys()) {
        if (name == "shear") {
            site.shear = resource[name]["alpha"].number();
            if (site.shear < 0 || site.shear > 0.6)
                resource[name].refuse("out-of-range", "alpha is not within 0 to 0.6");
            if (resource[name].has("h_ref") && !resource.has("reference_height"))
                add(resource[name]["h_ref"], "reference_height", false);
        } else if (is_resource_array(name, choices) && resource.has(name)) {
            add(resource[name], name, resource.has("time"));
        } else if (name != "wind_turbine") {
            unused.push_back(name);
        }
    }
}

void Arrays::add(const Document& node, const std::string& name, bool timed) {
    const Document data = node.has("data") ? node["data"] : node;
    Variable& variable = own_.emplace_back(Variable{.name = name, .type = NC_DOUBLE});
    if (name == "time") {
        // The times of a resource are dates, or only numbers.
        dates_ = data.is_list() ? data.texts() : std::vector{data.text()};
        if (dates_.empty() || !parse_number(dates_.front())) variable.type = NC_STRING;
        variable.dimensions = {name};
        variable.shape = {dates_.size()};
    } else {
        variable.shape = shape_of(data);
        variable.dimensions = dimensions_of(node, name, variable.rank(), timed);
        flatten(data, variable.shape, values_[name]);
    }
    if (variable.dimensions.size() != variable.rank())
        node.refuse("array-shape", "the dims of " + name + " do not fit its data");
    for (std::size_t n = 0; n < variable.rank(); ++n) {
        const std::string& dimension = variable.dimensions[n];
        if (sizes_.emplace(dimension, variable.shape[n]).first->second != variable.shape[n])
            node.refuse("lengths-differ", fmt::format("{} has {} values along {}, which has {}", name,
                                                      variable.shape[n], printable(dimension), size(dimension)));
    }
    variables.push_back(&variable);
}

const Variable* Arrays::find(const std::string& name) const {
    const auto found = std::ranges::find(variables, name, &Variable::name);
    return found == variables.end() ? nullptr : *found;
}

const Variable& Arrays::operator[](const std::string& name) const {
    if (const Variable* variable = find(name)) return *variable;
    throw InputError("missing-key", source + ": the wind resource lacks " + name, schema_remedy);
}

std::size_t Arrays::size(const std::string& dimension) const {
    return sizes_.contains(dimension) ? sizes_.at(dimension) : 1;
}

Label Arrays::label(const Variable& variable) const {
    const Attributes& own = variable.attributes;
    Label label{variable.name, own.text("units"), own.text("standard_name"), own.text("long_name")};
    if (windio && label.unit.empty() && label.name.starts_with("wind_"))
        label.unit = label.name == "wind_speed" ? "m/s" : "deg";
    for (const Variable* other : variables) {
        if (one_of(label.name, words(other->attributes.text("ancillary_variables"))))
            label.owners.push_back(other->name);
    }
    const std::vector<double> codes = own.numbers("flag_values");
    const std::vector<std::string> meanings = words(own.text("flag_meanings"));
    const bool masked = !own.numbers("flag_masks").empty();
    label.flag = masked || !codes.empty() || label.standard_name.ends_with("_flag");
    const auto means_good = [](const std::string& meaning) {
        return one_of(
            folded(meaning),
            words(
                "good gooddata goodquality qualitygood probablygood probablygooddata ok pass passed valid validdata"));
    };
    // Each bit of a mask is taken to mark a fault, unless one of them means that the value is good.
    if (masked && codes.empty() && std::ranges::none_of(meanings, means_good)) label.good = {0};
    for (std::size_t n = 0; !masked && meanings.size() == codes.size() && n < codes.size(); ++n) {
        if (means_good(meanings[n])) label.good.push_back(codes[n]);
    }
    return label;
}

std::vector<double> Arrays::read(const Variable& variable, const Indices& at) {
    Index start{};
    Index count{};
    for (std::size_t n = 0; n < variable.rank(); ++n) {
        const auto fixed = at.find(variable.dimensions[n]);
        start.at(n) = fixed != at.end() ? fixed->second : 0;
        count.at(n) = fixed != at.end() ? 1 : variable.shape[n];
    }
    if (file_ && !windio) return file_->read(variable, start, count);
    if (file_ && !values_.contains(variable.name)) values_[variable.name] = file_->read_all(variable);
    const std::vector<double>& all = values_.at(variable.name);
    if (variable.rank() == 0) return all;
    std::vector<double> values;
    for_each_row(variable.rank(), start, count, [&](const Index& row) {
        std::size_t offset = 0;
        for (std::size_t n = 0; n < variable.rank(); ++n) offset = offset * variable.shape[n] + row.at(n);
        std::copy_n(&all[offset], count.at(variable.rank() - 1), std::back_inserter(values));
    });
    return values;
}

std::vector<Time> Arrays::times(const Variable& variable, const Choices& choices, Remarks& remarks) {
    const std::string subject = source + ": " + printable(variable.name);
    if (variable.value_size() > 0) {
        const std::string unit = variable.attributes.text("units");
        std::vector<Time> times = decode_times(read(variable), unit, variable.attributes.text("calendar"), subject);
        if (known(choices.utc_offset) && names_zone(unit)) {
            remarks.assumed.add("The times name their own zone, so utc_offset is not applied.");
        } else {
            for (Time& time : times) time -= std::llround(3600 * value_or(choices.utc_offset, 0));
        }
        return times;
    }
    Stamps stamps;
    for (const std::string& text : file_ ? file_->read_strings(variable) : dates_) {
        if (!stamps.add(text))
            throw InputError("not-a-date", subject + " holds " + in_quotes(text) + ", which is not a date and time",
                             "Write it as 2020-01-31 12:00.");
    }
    if (stamps.size() != variable.shape.front())
        throw InputError("no-times", subject + " has no date for each of its times", "Give it a dimension of time.");
    const auto where = [&](std::size_t) -> const std::string& { return subject; };
    return stamps.times({choices.utc_offset, choices.date_order}, where, remarks);
}

std::vector<double> Arrays::heights(const std::string& name) {
    const Variable* axis = find(name);
    if (axis == nullptr || axis->value_size() == 0 || (axis->rank() > 1 && !windio)) return {};
    const Attributes& own = axis->attributes;
    const std::string standard = lower(own.text("standard_name"));
    const bool named =
        lower(name).starts_with("height") || one_of(name, {"z", "reference_height"}) || standard == "height";
    // Writers make up names such as height_above_ground.
    const bool fits = one_of(standard, {"", "unknown"}) ||
                      (mentions(standard, {"height"}) && !names_sea_datum(standard) &&
                       !mentions(standard, words("geopotential geoid ellipsoid datum hybrid coordinate")));
    if (!named || !fits || lower(own.text("positive")) == "down") return {};
    const std::string wording = name + " " + own.text("long_name") + " " + own.text("description");
    if (standard != "height" && (names_sea_datum(wording) || mentions(wording, {"altitude"})))
        site.heights_from_sea = true;
    return converted(read(*axis), own.text("units"), "m", source + ": " + printable(name));
}

bool holds_dates(const Variable& variable) {
    if (variable.value_size() > 0) return variable.rank() == 1 && contains(variable.attributes.text("units"), "since");
    return variable.rank() > 0 && variable.rank() <= 2 &&
           one_of(folded(variable.name), words("time times validtime datetime timestamp date"));
}

Indices indices_at(std::size_t place, const std::vector<std::string>& dimensions, const Arrays& file) {
    Indices at;
    for (auto name = dimensions.rbegin(); name != dimensions.rend(); ++name) {
        at[*name] = place % file.size(*name);
        place /= file.size(*name);
    }
    return at;
}

}  // namespace twoscale::point
