#include "adapters/farm/equip.hpp"

#include <fmt/format.h>

#include <set>
#include <utility>

#include "adapters/farm/farm_files.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/numerics.hpp"
#include "coupler/core/text.hpp"
#include "coupler/farm/plausibility.hpp"

namespace twoscale {
namespace {

using Positions = std::vector<std::size_t>;

/// Turbines are sold with power modes and uprates of about this much.
constexpr double power_tolerance = 0.06;

class TypeAssigner {
public:
    TypeAssigner(const LayoutFile& file, const FarmSpec& spec, const Case& settings, Warnings& warnings,
                 const std::vector<bool>& left_out)
        : file_(file), spec_(spec), settings_(settings), warnings_(warnings), source_(settings.resolve(spec.turbines)) {
        for (const Vec2 point : file.points) {
            const std::size_t n = layout_.turbines.size();
            if (left_out.empty() || !left_out[n]) open_.push_back(n);
            layout_.turbines.push_back({point});
            layout_.turbines[n].limit_service(service_at(file, spec, n));
        }
    }

    Layout equip() {
        const std::vector<std::string> unused = place_entries();
        refuse_or_warn_of(unused);
        if (!spec_.turbine.curves.empty() && !open_.empty()) {
            warn_of_mixed_labels();
            place(spec_.turbine, std::exchange(open_, {}));
        }
        for (const TurbineType& type : file_.types) {
            const Positions positions = take([&](std::size_t n) { return brought(n) == &type; });
            if (!positions.empty())
                add(type, positions, fmt::format("{}, turbine {}", source_, quoted_list({type.name})), false);
        }
        if (!open_.empty()) refuse_open();
        return in_order_of_coming();
    }

private:
    [[nodiscard]] std::string label(std::size_t n) const {
        return !file_.labels.empty() ? file_.labels[n] : file_.types.size() == 1 ? file_.types.front().name : "";
    }

    [[nodiscard]] const TurbineType* brought(std::size_t n) const {
        const std::string name = label(n);
        const auto found = std::find_if(file_.types.begin(), file_.types.end(),
                                        [&](const TurbineType& type) { return type.name == name; });
        return found == file_.types.end() ? nullptr : &*found;
    }

    [[nodiscard]] ListedSize listed(std::size_t n) const { return file_.sizes.empty() ? ListedSize{} : file_.sizes[n]; }

    [[nodiscard]] std::vector<double> sizes_at(const Positions& positions, double ListedSize::*size) const {
        return collect(positions, [&](std::size_t n) { return listed(n).*size; });
    }

    [[nodiscard]] std::vector<std::string> labels_at(const Positions& positions) const {
        std::set<std::string> labels;
        for (const std::size_t n : positions) labels.insert(label(n));
        return {labels.begin(), labels.end()};
    }

    /// Takes the open positions that pass a test.
    Positions take(const std::function<bool(std::size_t)>& test) {
        const auto rest = std::stable_partition(open_.begin(), open_.end(), test);
        Positions taken(open_.begin(), rest);
        open_.erase(open_.begin(), rest);
        return taken;
    }

    [[nodiscard]] bool generic(const TurbineSpec& turbine) const {
        return turbine.curves == "generic" && !std::filesystem::exists(settings_.resolve(turbine.curves));
    }

    [[nodiscard]] Datasheet read(const TurbineSpec& turbine, ListedSize listed) const {
        return read_datasheet({settings_.resolve(turbine.curves), turbine.diameter, turbine.hub_height,
                               turbine.air_density, choices_from(turbine.curves_file, "curves"), listed});
    }

    /// Places the entries of turbine_types, and returns the names of those that match nothing.
    std::vector<std::string> place_entries() {
        const bool lone = spec_.turbine_types.size() == 1 && file_.labels.empty() && file_.types.empty() &&
                          spec_.turbine.curves.empty();
        std::vector<std::string> names;
        std::vector<std::string> unused;
        for (const TurbineSpec& entry : spec_.turbine_types) {
            const std::string name =
                !entry.name.empty() || lone || generic(entry) ? entry.name : read(entry, {}).type.name;
            if (std::any_of(names.begin(), names.end(),
                            [&](const std::string& other) { return same_label(name, other); }))
                throw InputError(
                    "type-listed-twice",
                    fmt::format("{}: turbine_types has two entries named {}", spec_.where, quoted_list({name})),
                    "Give each label one.");
            names.push_back(name);
            const Positions positions = take([&](std::size_t n) { return lone || same_label(label(n), name); });
            // The turbines of a register that were left out may have it.
            bool listed = !positions.empty();
            for (std::size_t n = 0; n < file_.points.size() && !listed; ++n) listed = same_label(label(n), name);
            if (!listed) unused.push_back(name);
            if (!positions.empty()) place(entry, positions);
        }
        return unused;
    }

    /// A list of types may serve several farms. But while turbines are left over, an idle entry was meant for them.
    void refuse_or_warn_of(const std::vector<std::string>& unused) {
        if (unused.empty()) return;
        const std::string found = fmt::format("{}: no turbine in {} is of the type {}, which turbine_types lists",
                                              spec_.where, source_, quoted_list(unused));
        if (open_.empty()) return warnings_.add("unused-turbine-type", found + ".");
        const std::vector<std::string> labels = labels_at(open_);
        if (labels == Names{""}) {
            throw InputError("no-type-column", found,
                             "Nothing gives the turbines' types. Name that column, with turbines: {file: ..., columns: "
                             "{type: HEADING}}, "
                             "or remove the entry.");
        }
        throw InputError(
            "unknown-turbine-type", found,
            fmt::format("Did you mean {}? The types with no entry are {}. Mend the name, or remove the entry.",
                        quoted_list({nearest_to(unused.front(), labels)}), quoted_list(labels)));
    }

    [[noreturn]] void refuse_open() const {
        const std::vector<std::string> labels = labels_at(open_);
        throw InputError(
            "no-curves",
            fmt::format("{}: turbine {}{} has no curves{}", source_, open_.front() + 1,
                        label(open_.front()).empty() ? "" : " of type " + quoted_list({label(open_.front())}),
                        file_.why_untyped.empty() ? "" : ": " + file_.why_untyped),
            fmt::format("Give the farm a turbine{}.{}",
                        labels == Names{""} ? "" : ", or an entry in turbine_types for each of " + quoted_list(labels),
                        known(listed(open_.front()).rated_power)
                            ? " With turbine: {curves: generic}, curves are made from the listed sizes."
                            : ""));
    }

    void warn_of_mixed_labels() {
        const std::vector<std::string> labels = labels_at(open_);
        if (labels.size() < 2 || generic(spec_.turbine)) return;
        warnings_.add(
            "types-share-curves",
            fmt::format("{} has {} turbine types that are all given the farm's one turbine: {}. If they differ, list "
                        "them under turbine_types.",
                        source_, labels.size(), quoted_list(labels)));
    }

    void place(const TurbineSpec& turbine, const Positions& positions) {
        if (!known(turbine.hub_height) && !file_.height_question.empty())
            throw InputError("no-hub-height", file_.height_question, "Or set the turbine's hub_height.");
        if (generic(turbine)) return place_generic(turbine, positions);
        const std::string path = settings_.resolve(turbine.curves);
        // The lower median, so that it is a size which some turbine has.
        const auto usual = [&](double ListedSize::*size) {
            std::vector<double> values = sizes_at(positions, size);
            std::erase_if(values, [](double value) { return !known(value); });
            std::sort(values.begin(), values.end());
            return values.empty() ? missing : values[(values.size() - 1) / 2];
        };
        Datasheet sheet = read(turbine, {usual(&ListedSize::hub_height), usual(&ListedSize::diameter)});
        if (!turbine.name.empty()) sheet.type.name = turbine.name;
        if (const auto labels = labels_at(positions); labels != Names{""})
            sheet.account.notes.push_back("for the type " + quoted_list(labels));
        warnings_.add(sheet.account.warnings);
        layout_.provenance.emplace_back(turbine.curves, join(sheet.account.notes, "; "));
        warn_of_other_sizes(sheet.type, turbine, positions);
        add(sheet.type, positions, path, !known(turbine.hub_height));
    }

    void place_generic(const TurbineSpec& turbine, const Positions& positions) {
        allow_only({}, choices_from(turbine.curves_file, "curves"), spec_.where + ": the turbine", "generic");
        if (known(turbine.air_density))
            throw InputError("key-without-effect",
                             spec_.where + ": generic curves hold at 1.225 kg/m³, so air_density has no effect",
                             "Remove the key.");
        std::map<std::pair<double, double>, Positions> by_size;
        for (const std::size_t n : positions) {
            const double diameter = value_or(turbine.diameter, listed(n).diameter);
            if (!known(diameter) || !known(listed(n).rated_power)) {
                throw InputError("generic-needs-sizes",
                                 fmt::format("{}: turbine {} has no {}, which generic curves need", source_, n + 1,
                                             known(diameter) ? "rated power" : "rotor diameter"),
                                 "Fill it in, name its column under turbines.columns, or give a file of curves. The "
                                 "file was read as: " +
                                     join(file_.account.notes, "; ") + ".");
            }
            by_size[{diameter, listed(n).rated_power}].push_back(n);
        }
        for (const auto& [size, group] : by_size) {
            Datasheet sheet = generic_turbine(size.first, size.second);
            sheet.type.hub_height = value_or(turbine.hub_height, median(sizes_at(group, &ListedSize::hub_height)));
            const std::string subject = fmt::format("{}, turbine {}", source_, group.front() + 1);
            if (!known(sheet.type.hub_height))
                throw InputError("no-hub-height", subject + " has no hub height",
                                 "Set hub_height beside curves in the case file.");
            warnings_.add(sheet.account.warnings);
            warn_of_other_sizes(sheet.type, turbine, group);
            add(sheet.type, group, subject, !known(turbine.hub_height));
        }
    }

    /// What the layout says of these turbines, against the type that they are given.
    void warn_of_other_sizes(const TurbineType& type, const TurbineSpec& turbine, const Positions& positions) {
        const auto compare = [&](double ListedSize::*size, double own, double tolerance, const char* what,
                                 const char* remedy) {
            std::vector<double> others;
            for (const std::size_t n : positions) {
                const TurbineType* replaced = brought(n);
                const ListedSize stated =
                    replaced == nullptr ? listed(n)
                                        : ListedSize{replaced->hub_height, replaced->diameter, replaced->rated_power()};
                if (!agrees(stated.*size, own, tolerance)) others.push_back(stated.*size);
            }
            if (others.empty()) return;
            const bool power = size == &ListedSize::rated_power;
            const auto text = [&](double value) { return fmt::format("{:.4g}", power ? value / 1e6 : value); };
            const std::string low = text(quantile(others, 0));
            const std::string high = text(quantile(others, 1));
            warnings_.add(
                "listed-size-differs",
                fmt::format("{0} gives {1} turbine(s) a {2} of {3} {5}, and they are run as {4}, with {6} {5}. {7}",
                            source_, others.size(), what, low == high ? low : low + " to " + high,
                            quoted_list({type.name}), power ? "MW" : "m", text(own), remedy));
        };
        const char* own_curves = "If that is not meant, give them their own curves under turbine_types.";
        compare(&ListedSize::diameter, type.diameter, diameter_tolerance, "diameter", own_curves);
        compare(&ListedSize::rated_power, type.rated_power(), power_tolerance, "rated power", own_curves);
        if (known(turbine.hub_height) || file_.sizes.empty())
            compare(&ListedSize::hub_height, type.hub_height, 0.005, "hub height",
                    file_.sizes.empty() ? "Set hub_height to choose."
                                        : "Leave hub_height out of the case to use the layout's.");
    }

    /// Gives the positions a type, and each its listed hub height if `own_heights`.
    void add(const TurbineType& type, const Positions& positions, const std::string& subject, bool own_heights) {
        std::map<double, int> by_height;
        std::size_t unlisted = 0;
        std::size_t moved = 0;
        for (const std::size_t n : positions) {
            const bool usable = own_heights && known(listed(n).hub_height) &&
                                agrees(listed(n).diameter, type.diameter, diameter_tolerance);
            unlisted += known(listed(n).hub_height) ? 0 : 1;
            const double height = usable ? listed(n).hub_height : type.hub_height;
            moved += own_heights && std::abs(height - listed(n).hub_height) > 0.5 ? 1 : 0;
            if (by_height.emplace(height, static_cast<int>(layout_.types.size())).second) {
                layout_.types.push_back(type);
                layout_.types.back().hub_height = height;
                validate(layout_.types.back(),
                         height == type.hub_height ? subject : fmt::format("{}, turbine {}", source_, n + 1));
                check_turbine(layout_.types.back(), subject, warnings_);
            }
            layout_.turbines[n].type = by_height.at(height);
        }
        if (moved > 0) {
            throw InputError(
                "listed-rotor-differs",
                fmt::format(
                    "{} lists {} turbine(s) with another rotor than the {:g} m that they are given, so their hub "
                    "heights may not hold",
                    source_, moved, type.diameter),
                "Give them their own curves under turbine_types, or set hub_height. To use the layout's all the same, "
                "set turbines: {file: ..., columns: {diameter: none}}.");
        }
        if (own_heights && unlisted > 0 && unlisted < positions.size())
            warnings_.add("some-hub-heights-missing",
                          fmt::format("{} gives no hub height for {} turbine(s), which are put at {:g} m.", source_,
                                      unlisted, type.hub_height));
    }

    /// The types are numbered as the layout meets them, whatever the order of the case's entries.
    Layout in_order_of_coming() {
        Layout result{
            .turbines = layout_.turbines, .provenance = layout_.provenance, .ids = file_.ids, .own_xy = file_.own_xy};
        std::map<int, int> numbers;
        for (Turbine& turbine : result.turbines) {
            if (numbers.emplace(turbine.type, static_cast<int>(result.types.size())).second)
                result.types.push_back(layout_.types[turbine.type]);
            turbine.type = numbers.at(turbine.type);
        }
        return result;
    }

    const LayoutFile& file_;
    const FarmSpec& spec_;
    const Case& settings_;
    Warnings& warnings_;
    std::string source_;
    Layout layout_;
    Positions open_;  ///< that have no turbine yet
};

}  // namespace

FileChoices choices_from(const FileSpec& file, const std::string& key) {
    FileChoices choices{key, file.format, file.layer, file.crs, file.select, file.exclude, file.columns, file.units};
    for (auto* entries : {&choices.columns, &choices.units})
        std::erase_if(*entries, [](const auto& entry) { return entry.second.empty(); });
    return choices;
}

Layout equip(const LayoutFile& file, const FarmSpec& spec, const Case& settings, Warnings& warnings,
             const std::vector<bool>& left_out) {
    return TypeAssigner(file, spec, settings, warnings, left_out).equip();
}

}  // namespace twoscale
