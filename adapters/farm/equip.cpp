#include "adapters/farm/equip.hpp"

#include <fmt/format.h>

#include <utility>

#include "adapters/farm/farm_files.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plausibility.hpp"

namespace twoscale {
namespace {

ListedSize size_of(const TurbineType& type) {
    return {type.hub_height, type.diameter, type.rated_power()};
}

struct TypeAssigner {
    const LayoutFile& file;
    const FarmSpec& spec;
    const Case& settings;
    Warnings& warnings;
    PointNumbers open;  ///< the points that have no turbine yet
    Layout layout{.ids = file.ids, .own_xy = file.own_xy};
    std::string source = settings.resolve(spec.turbines);

    [[nodiscard]] Names labels_at(const PointNumbers& points) const {
        std::set<std::string> labels;
        for (const std::size_t n : points) labels.insert(file.labels[n]);
        return {labels.begin(), labels.end()};
    }

    /// The lower median of the listed sizes, so that it is one which some turbine has.
    [[nodiscard]] double usual(const PointNumbers& points, double ListedSize::*size) const {
        std::vector<double> values = collect(points, [&](std::size_t n) { return file.sizes[n].*size; });
        std::erase_if(values, [](double value) { return !known(value); });
        std::ranges::sort(values);
        return values.empty() ? missing : values[(values.size() - 1) / 2];
    }

    /// Takes the open points whose label passes a test.
    PointNumbers take(const std::function<bool(const std::string&)>& test) {
        const auto rest = std::stable_partition(open.begin(), open.end(), [&](auto n) { return test(file.labels[n]); });
        PointNumbers taken(open.begin(), rest);
        open.erase(open.begin(), rest);
        return taken;
    }

    [[nodiscard]] bool generic(const TurbineSpec& turbine) const {
        return turbine.curves == "generic" && !std::filesystem::exists(settings.resolve(turbine.curves));
    }

    [[nodiscard]] Datasheet read(const TurbineSpec& turbine, ListedSize listed) const {
        return read_datasheet({settings.resolve(turbine.curves), turbine.diameter, turbine.hub_height,
                               turbine.air_density, choices_from(turbine.curves_file, "curves"), listed});
    }

    void place_entries() {
        const bool untyped = file.types.empty() && labels_at(open) == Names{""};
        const bool lone = untyped && spec.turbine_types.size() == 1 && spec.turbine.curves.empty();
        Names names;
        Names unused;
        for (const TurbineSpec& entry : spec.turbine_types) {
            const std::string name =
                !entry.name.empty() || lone || generic(entry) ? entry.name : read(entry, {}).type.name;
            const auto fits = [&](const std::string& label) { return lone || same_label(label, name); };
            if (std::ranges::any_of(names, fits))
                throw InputError("type-listed-twice",
                                 spec.where + ": turbine_types has two entries named " + quoted_list({name}),
                                 "Give each label one.");
            names.push_back(name);
            if (std::ranges::none_of(file.labels, fits)) unused.push_back(name);
            place(entry, take(fits));
        }
        if (unused.empty()) return;
        // A list of types may serve several farms. But while turbines are left over, an idle entry was meant for them.
        const std::string found = fmt::format("{}: no turbine in {} is of the type {}, which turbine_types lists",
                                              spec.where, source, quoted_list(unused));
        if (open.empty()) return warnings.add("unused-turbine-type", found + ".");
        if (labels_at(open) == Names{""})
            throw InputError("no-type-column", found,
                             "Name their column, with turbines: {file: ..., columns: {type: HEADING}}.");
        throw InputError("unknown-turbine-type", found,
                         suggestion(unused.front(), labels_at(open)) + " The types with no entry are " +
                             quoted_list(labels_at(open)) + ".");
    }

    void place_rest() {
        if (const Names labels = labels_at(open); !spec.turbine.curves.empty()) {
            if (labels.size() > 1 && !generic(spec.turbine))
                warnings.add("types-share-curves",
                             fmt::format("{} has {} turbine types that are all given the farm's one turbine: {}. "
                                         "If they differ, list them under turbine_types.",
                                         source, labels.size(), quoted_list(labels)));
            return place(spec.turbine, std::exchange(open, {}));
        }
        for (const TurbineType& type : file.types)
            add(type, take([&](const auto& label) { return label == type.name; }),
                source + ", turbine " + quoted_list({type.name}), false);
        if (open.empty()) return;
        const std::string& label = file.labels[open.front()];
        throw InputError("no-curves",
                         fmt::format("{}: turbine {}{} has no curves", source, open.front() + 1,
                                     label.empty() ? "" : " of type " + quoted_list({label})),
                         "Give the farm a turbine, or turbine_types. With turbine: {curves: generic}, curves are made "
                         "from listed sizes. The file was read as: " +
                             join(file.account.notes, "; ") + ".");
    }

    void place(const TurbineSpec& turbine, const PointNumbers& points) {
        if (points.empty()) return;
        if (!known(turbine.hub_height) && !file.height_question.empty())
            throw InputError("no-hub-height", file.height_question, "Or set the turbine's hub_height.");
        if (generic(turbine)) return place_generic(turbine, points);
        Datasheet sheet = read(turbine, {usual(points, &ListedSize::hub_height), usual(points, &ListedSize::diameter)});
        if (!turbine.name.empty()) sheet.type.name = turbine.name;
        if (const Names labels = labels_at(points); labels != Names{""})
            sheet.account.notes.push_back("for the type " + quoted_list(labels));
        warnings.add(sheet.account.warnings);
        layout.provenance.emplace_back(turbine.curves, join(sheet.account.notes, "; "));
        add(sheet.type, points, settings.resolve(turbine.curves), !known(turbine.hub_height));
    }

    void place_generic(const TurbineSpec& turbine, const PointNumbers& points) {
        const FarmFile curves{spec.where + ": the generic turbine", choices_from(turbine.curves_file, "curves")};
        curves.check_keys_used();
        if (known(turbine.air_density))
            curves.refuse("key-without-effect", "air_density has no effect on it", "Remove the key.");
        warnings.assume("generic-curves",
                        "Generic curves stand in for the turbines' own: C_P = 0.45 and C_T = 0.8 below "
                        "rated power, from 3 to 25 m/s.");
        const auto require = [&](double size, Code code, std::size_t n, const char* name) {
            if (known(size)) return size;
            throw InputError(code,
                             fmt::format("{}: turbine {} has no {}, which generic curves need", source, n + 1, name),
                             "Fill it in, or name its column under turbines.columns. The file was read as: " +
                                 join(file.account.notes, "; ") + ".");
        };
        std::map<std::pair<double, double>, PointNumbers> by_size;
        for (const std::size_t n : points) {
            const double diameter =
                require(value_or(turbine.diameter, file.sizes[n].diameter), "generic-needs-sizes", n, "diameter");
            by_size[{diameter, require(file.sizes[n].rated_power, "generic-needs-sizes", n, "rated_power")}].push_back(
                n);
        }
        for (const auto& [size, group] : by_size) {
            TurbineType type = generic_turbine(size.first, size.second);
            const double listed = median(collect(group, [&](std::size_t n) { return file.sizes[n].hub_height; }));
            type.hub_height =
                require(value_or(turbine.hub_height, listed), "no-hub-height", group.front(), "hub_height");
            add(type, group, fmt::format("{}, turbine {}", source, group.front() + 1), !known(turbine.hub_height));
        }
    }

    /// Gives the points a type, and each its listed hub height if `own_heights`.
    void add(const TurbineType& type, const PointNumbers& points, const std::string& subject, bool own_heights) {
        std::map<double, int> by_height;
        std::size_t unlisted = 0;
        for (const std::size_t n : points) {
            const double listed = own_heights ? file.sizes[n].hub_height : missing;
            const bool same_rotor = agrees(file.sizes[n].diameter, type.diameter, diameter_tolerance);
            if (!same_rotor && std::abs(listed - type.hub_height) > 0.5)
                throw InputError("listed-rotor-differs",
                                 fmt::format("{}: turbine {} is listed with another rotor than the {:g} m that it is "
                                             "given, so its hub height may not hold",
                                             source, n + 1, type.diameter),
                                 "Give it its own curves under turbine_types, or set hub_height. To use the layout's "
                                 "all the same, set turbines: {file: ..., columns: {diameter: none}}.");
            unlisted += known(listed) ? 0 : 1;
            const double height = value_or(same_rotor ? listed : missing, type.hub_height);
            if (by_height.emplace(height, static_cast<int>(layout.types.size())).second) {
                layout.types.emplace_back(type).hub_height = height;
                validate(layout.types.back(),
                         height == type.hub_height ? subject : fmt::format("{}, turbine {}", source, n + 1));
                check_turbine(layout.types.back(), subject, warnings);
            }
            layout.turbines[n].type = by_height.at(height);
        }
        if (unlisted > 0 && unlisted < points.size())
            warnings.add("some-hub-heights-missing",
                         fmt::format("{} gives no hub height for {} turbine(s), which are put at {:g} m.", source,
                                     unlisted, type.hub_height));
    }

    /// Compares a size that the layout lists, or that its own types have, with that of the turbines which are run.
    void warn_of_other(const PointNumbers& points, double ListedSize::*size, double tolerance, const char* what) {
        const bool power = size == &ListedSize::rated_power;
        std::vector<double> others;
        for (const std::size_t n : points) {
            const auto brought = std::ranges::find(file.types, file.labels[n], &TurbineType::name);
            const double stated = (brought == file.types.end() ? file.sizes[n] : size_of(*brought)).*size;
            if (!agrees(stated, size_of(layout.types[layout.turbines[n].type]).*size, tolerance))
                others.push_back(power ? stated / 1e6 : stated);
        }
        if (others.empty()) return;
        const auto [low, high] = std::ranges::minmax(others);
        warnings.add(
            "listed-size-differs",
            fmt::format("{} gives {} turbine(s) a {} of {:.4g}{} {}, and they are run with another. If that is "
                        "not meant, give them their own under turbine_types.",
                        source, others.size(), what, low, high > low ? fmt::format(" to {:.4g}", high) : "",
                        power ? "MW" : "m"));
    }
};

}  // namespace

FileChoices choices_from(const FileSpec& file, const std::string& key) {
    FileChoices choices{key, file.format, file.layer, file.crs, file.select, file.exclude, file.columns, file.units};
    for (auto* entries : {&choices.columns, &choices.units})
        std::erase_if(*entries, [](const auto& entry) { return entry.second.empty(); });
    return choices;
}

Layout equip(const LayoutFile& file, const PointNumbers& wanted, const FarmSpec& spec, const Case& settings,
             Warnings& warnings) {
    TypeAssigner assigner{file, spec, settings, warnings, wanted};
    for (std::size_t n = 0; n < file.points.size(); ++n)
        assigner.layout.turbines.push_back({file.points[n], 0, file.service[n].from, file.service[n].until});
    assigner.place_entries();
    assigner.place_rest();
    assigner.warn_of_other(wanted, &ListedSize::diameter, diameter_tolerance, "diameter");
    // Turbines are sold with power modes and uprates of about 6%.
    assigner.warn_of_other(wanted, &ListedSize::rated_power, 0.06, "rated power");
    assigner.warn_of_other(wanted, &ListedSize::hub_height, 0.005, "hub height");
    return std::move(assigner.layout);
}

Layout part_of_layout(const Layout& all, const PointNumbers& wanted) {
    Layout part;
    std::map<int, int> numbers;
    for (const std::size_t n : wanted) {
        Turbine& turbine = part.turbines.emplace_back(all.turbines[n]);
        if (numbers.emplace(turbine.type, static_cast<int>(part.types.size())).second)
            part.types.push_back(all.types[turbine.type]);
        turbine.type = numbers.at(turbine.type);
        if (!all.ids.empty()) part.ids.push_back(all.ids[n]);
        if (!all.own_xy.empty()) part.own_xy.push_back(all.own_xy[n]);
    }
    return part;
}

}  // namespace twoscale
