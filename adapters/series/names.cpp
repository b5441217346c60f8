#include "adapters/series/names.hpp"

#include <fmt/format.h>

#include <regex>
#include <set>

#include "adapters/text/headings.hpp"
#include "adapters/text/units.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::point {
namespace {

using Words = std::vector<std::string>;

constexpr std::size_t longest_name = 200;

/// A quantity and the names that it goes by. Each list of names has spaces between them.
struct Term {
    Measure measure;
    Form form;
    std::string_view key;  ///< in the case file
    std::string_view standard_names;
    std::string_view whole;  ///< all the letters of a name, without its unit and height
    std::string_view words;  ///< any word of it, or any two in a row
    std::string_view unless = {};
};

constexpr std::string_view not_wind =
    "wave waves swell current currents vertical vert z w sound rotor generator drift nacelle nac yaw heading sea "
    "windsea water tide tidal stokes gen rpm shaft blade tip pitch";
constexpr std::string_view not_air =
    "sea sst water wtmp ocean lake ice snow msl mslp slp soil ground skin skt tsk ts dew dewp dewpoint td wet "
    "mdew mwet potential theta virtual vapour vapor pod internal int logger cpu battery panel mirror upper lower power "
    "energy apparent "
    "gradient tendency ptdy cr cloud tropopause nacelle";
constexpr std::string_view statistics =
    "std sd stdev stddev stdv dev deviation sigma sig var variance min minimum max maximum gust gusts peak ti "
    "turbulence dispersion count samples error uncertainty uncert source deprecated diff difference shear veer ratio "
    "offset neutral mx hi lo err stderr rms cnt lull boe";

/// The quantities and their names. The first that fits a name is taken.
const std::vector<Term>& terms() {
    using enum Measure;
    using enum Form;
    static const std::vector<Term> all{
        {FrictionVelocity, Plain, "friction_velocity", "magnitude_of_surface_friction_velocity_in_air", "ufric",
         "ust ustar zust fricv friction frictionvelocity fricvel"},
        {BoundaryLayerHeight, Plain, "boundary_layer_height", "atmosphere_boundary_layer_thickness",
         "zi pbl abl zpbl habl hbl mlh",
         "pblh blh ablh hpbl boundarylayer boundarylayerheight pblheight ablheight blheight "
         "pbldepth abldepth mixingheight mixingdepth mixinglayer",
         "dissipation pressure"},
        {InverseObukhovLength, Plain, "inverse_obukhov_length", "", "1l invl linv invmol inversemoninobukhovlength",
         "rmol inverseobukhov inverseobukhovlength inversemonin invobukhov invmonin"},
        {InverseObukhovLength, Reciprocal, "obukhov_length", "atmosphere_obukhov_length", "l lmo mol molength",
         "obukhov obukhovlength moninobukhov moninobukhovlength"},
        {HeatFlux, Plain, "heat_flux", "surface_upward_sensible_heat_flux", "hfx hflux hfss", ""},
        {HeatFlux, Reversed, "downward_heat_flux", "surface_downward_sensible_heat_flux", "ishf sshf msshf avgishf",
         ""},
        {HeatFlux, Unclear, "", "", "qh", "shf shtfl heatflux sensible sensibleheatflux", "latent soil ground"},
        {Roughness, Plain, "roughness", "surface_roughness_length surface_roughness_length_for_momentum_in_air",
         "z0 z0m znt fsr sfcr", "roughness roughnesslength surfaceroughness", "heat moisture logarithm"},
        {Displacement, Plain, "displacement_height", "", "zd d0 zdisp zpd zpdh dispheight displheight",
         "disph displacement displacementheight zeroplane", "wave buoy heave"},
        {Elevation, Plain, "", "surface_altitude ground_level_altitude",
         "elevation elev altitude hgt orog orography terrain terrainheight siteelevation groundelevation "
         "surfaceelevation terrainelevation surfacealtitude",
         ""},
        {Elevation, Geopotential, "", "geopotential surface_geopotential", "phis geopotential", ""},
        {LandFraction, Plain, "", "land_binary_mask land_area_fraction",
         "lsm land landmask landseamask landfraction landfrac frland sftlf", ""},
        {LandFraction, Reversed, "", "sea_binary_mask sea_area_fraction", "frocean seamask", ""},
        {LandFraction, WrfMask, "", "", "xland", ""},
        {East, Plain, "u", "eastward_wind", "u ua uas uwnd ugrd uwind windu eastwardwind ucomponentofwind", ""},
        {North, Plain, "v", "northward_wind", "v va vas vwnd vgrd vwind windv northwardwind vcomponentofwind", ""},
        {Direction, Plain, "direction", "wind_from_direction wind_to_direction", "d dd",
         "direction directions dir wd wdir winddir winddirection vane", not_wind},
        {Speed, Plain, "speed", "wind_speed", "ff si wind sfcwind",
         "speed speeds spd ws wspd wsp wspeed hws windspeed velocity vel anem anemometer", not_wind},
        {Turbulence, Plain, "turbulence_intensity", "", "", ""},
        {SpeedDeviation, Plain, "speed_deviation", "", "", ""},
        {Density, Plain, "density", "air_density", "rhoa rhoair", "rho dens density airdensity", not_air},
        {Temperature, Plain, "temperature", "air_temperature", "t ta tas tair atmp airt airtc airtf tmp drybulb",
         "temperature temp airtemp airtemperature", not_air},
        {Pressure, Plain, "pressure", "surface_air_pressure air_pressure", "p ps sp psfc bp pre prs pair",
         "pressure pres press baro airpressure surfacepressure", not_air}};
    return all;
}

const Term* term_called(std::string_view key) {
    const auto found = std::ranges::find(terms(), key, &Term::key);
    return found == terms().end() ? nullptr : &*found;
}

bool lists(std::string_view list, const std::string& name) {
    return !name.empty() && contains(" " + std::string(list) + " ", " " + name + " ");
}

/// Whether a list has any of the words, or any two in a row as one.
bool lists_any(std::string_view list, const Words& words) {
    for (std::size_t n = 0; n < words.size(); ++n) {
        if (lists(list, words[n]) ||
            (n > 0 && words[n - 1].size() > 1 && words[n].size() > 2 && lists(list, words[n - 1] + words[n])))
            return true;
    }
    return false;
}

struct NameParts {
    Words words;  ///< outside brackets, without a height's unit
    double height = missing;
    bool bare = false;
};

/// A number that `m` or `ft` follows is the height. So is a lone number too large to count sensors.
NameParts parts_of_name(const std::string& name) {
    static const std::regex number(
        R"((\d[\d.]*)(?:[ _-]*(?:([mM](?:et(?:er|re)s?|agl)?)|([fF](?:[tT]|eet|oot)|'))(?![a-z/']))?)");
    const std::string text = name.substr(0, longest_name);
    NameParts result;
    std::vector<double> bare;
    for (std::sregex_iterator found(text.begin(), text.end(), number), end; found != end; ++found) {
        const double value = parse_number(found->str(1)).value_or(missing);
        if (found->length(2) + found->length(3) > 0) {
            result.height = value_or(result.height, found->length(2) > 0 ? value : 0.3048 * value);
        } else if (value >= 10 && value <= 1000) {
            bare.push_back(value);
        }
    }
    const std::string rest = std::regex_replace(text, number, " ");
    result.bare = bare.size() == 1 && !known(result.height);
    if (result.bare) result.height = bare.front();
    result.words = words_of(rest.substr(0, rest.find_first_of("[(", 1)));
    return result;
}

/// The unit that a name has in brackets or among its last parts. What is in brackets and is no unit is returned too.
std::string unit_in(const std::string& name, const std::string& wanted) {
    std::string strange;
    for (std::size_t open = name.find_first_of("[("); open != std::string::npos;
         open = name.find_first_of("[(", open + 1)) {
        std::string inside = name.substr(open + 1, name.find_first_of("])", open) - open - 1);
        if (contains(inside, "360")) continue;
        if (convertible(inside, wanted)) return inside;
        if (!known(parts_of_name(inside).height) &&
            !lists_any("avg mean average from to toward towards true up upward upwards down downward downwards",
                       words_of(inside)))
            strange = inside;
    }
    constexpr std::string_view gaps = " _,";
    for (std::size_t at = name.find_first_of(gaps); at != std::string::npos; at = name.find_first_of(gaps, at + 1)) {
        std::string rest = name.substr(at + 1);
        std::string part = rest.substr(0, rest.find_first_of(gaps));
        // UDUNITS would take a height for a length, and "at" for a pressure.
        if (part.empty() || part.find_first_of("0123456789") == 0 || lower(part) == "at") continue;
        if (convertible(rest, wanted)) return rest;
        if (part.size() > 1 && convertible(part, wanted)) return part;
    }
    // A temperature's unit may end a name in camel case, as in TempF.
    const Words parts = words_of(name);
    return wanted == "K" && parts.size() > 1 && strange.empty() &&
                   lists("tempc tempf tempk temperaturec temperaturef temperaturek",
                         parts[parts.size() - 2] + parts.back())
               ? parts.back()
               : strange;
}

/// Whether a name is that of a statistic or a mark of quality. A boom's bearing may run into it, as in Spd80mNStd.
bool is_statistic(const std::string& name) {
    for (const std::string& word : words_of(name)) {
        const std::size_t bearing = std::min({word.find_first_not_of("mnesw"), word.size(), std::size_t{4}});
        for (std::size_t at = 0; at <= bearing; ++at) {
            if (lists(statistics, word.substr(at)) || one_of(word.substr(at), quality_words())) return true;
        }
    }
    return lists_any("3s 3sec (3s)", words(replace_all(lower(name), "_", " ")));
}

/// The quantity that a name stands for, or null. With `whole_only`, one word of a longer name is not enough.
const Term* term_by_name(const std::string& name, bool whole_only = false) {
    Words words = parts_of_name(name).words;
    const std::string single = parse_heading(name).name;
    // ERA5's d2m is a dew point, and a name such as p140209 is a numbered parameter.
    if (is_statistic(name) || lists("d2m d2 2d", single) ||
        (single.size() > 5 && single[0] == 'p' && parse_number(single.substr(1))))
        return nullptr;
    if (!one_of("wind", words) && lists_any("speed spd velocity vel direction dir", words) &&
        lists_any("vessel ship boat platform gps compass boom cur curr ice cloud fan turbine", words))
        return nullptr;
    words.erase(std::find(words.begin(), words.end(), "above"), words.end());
    // Beside the name of a cup or a vane, W is the boom's bearing and not the vertical wind.
    if (lists_any("anem vane spd ws wd dir", words) && words.front() != "w") std::erase(words, "w");
    std::erase_if(words, [](const std::string& word) { return lists("at avg mean average", word); });
    for (const Term& term : terms()) {
        if (lists_any(term.unless, words)) continue;
        if (lists(term.whole, single) || lists(term.words, single) || (!whole_only && lists_any(term.words, words)))
            return &term;
        if (words.empty() || !contains(term.whole, words.front())) continue;
        Words own = words;
        for (const std::string& word : own.size() > 1 ? words_of(unit_in(name, si_unit(term.measure))) : Words()) {
            if (const auto last = std::find(own.rbegin(), own.rend() - 1, word); last != own.rend() - 1)
                own.erase(last.base() - 1);
        }
        // The name L is the Obukhov length and was matched above. L1 has the same letters, but is something else.
        if (own != Words{"l"} && lists(term.whole, join(own, ""))) return &term;
    }
    return nullptr;
}

/// A name without its word for a standard deviation.
std::string without_deviation(const std::string& name) {
    static const std::regex word(R"((standard[ _]?deviation|std?[ _.]{0,2}dev|stdv|std|sigma|sd)(?![a-z]))",
                                 std::regex::icase);
    return std::regex_replace(name, word, " ");
}

/// The term of a turbulence intensity or of a wind speed's standard deviation, if a name is that of either; or null.
const Term* turbulence_term(const std::string& name) {
    if (!is_statistic(name) && !spells_any(name, {"turb"})) return nullptr;
    Words words = parts_of_name(name).words;
    std::erase_if(words, [](const std::string& word) {
        return lists("at avg mean average wind speed spd ws horizontal ambient pct percent a b n e s w ne nw se sw",
                     word);
    });
    if (lists("ti turbulenceintensity turbintensity turbint", join(words, "")))
        return term_called("turbulence_intensity");
    const std::string rest = without_deviation(name);
    const Term* plain = rest == name ? nullptr : term_by_name(rest);
    return plain != nullptr && plain->measure == Measure::Speed ? term_called("speed_deviation") : nullptr;
}

/// The unit that the name of a column of a term gives it.
std::string unit_by_name(const std::string& name, const Term& term) {
    if (term.measure == Measure::Turbulence)
        return contains(name, "%") || mentions(name, {"pct", "percent"}) ? "%" : "";
    return unit_in(term.measure == Measure::SpeedDeviation ? without_deviation(name) : name,
                   si_unit(term.measure, term.form));
}

const Term* term_of(const Label& label) {
    if (const Term* term = turbulence_term(label.name)) return term;
    // MERRA-2 writes `eastward_wind` as `eastward_wind_at_50_meters`, or as `2-meter_eastward_wind`.
    NameParts standard = parts_of_name(label.standard_name);
    std::erase(standard.words, "at");
    const Words described = words_of(label.standard_name + " " + label.description);
    if (lists_any("hpa", words_of(lower(label.standard_name + " " + label.description)))) return nullptr;
    const Term* term = term_by_name(label.name);
    // ECMWF's fluxes point down, although some files give them the standard name of the upward flux.
    if (term != nullptr && term->key == "downward_heat_flux") return term;
    for (const Term& one : terms()) {
        if (lists(one.standard_names, join(standard.words, "_"))) return &one;
    }
    const bool other_standard = !label.standard_name.empty() && label.standard_name != "unknown";
    if (term == nullptr) {
        if (other_standard || is_statistic(label.name)) return nullptr;
        // Many things have a temperature or a pressure, so only the surface layer's quantities go by single words.
        term = term_by_name(label.description);
        if (term != nullptr &&
            (term->measure <= Measure::Density || !convertible(label.unit, si_unit(term->measure, term->form))))
            term = term_by_name(label.description, true);
        return term != nullptr && !is_wind(term->measure) ? term : nullptr;
    }
    // Under another standard name, u may lie along a grid.
    if (other_standard && (term->measure == Measure::East || term->measure == Measure::North)) return nullptr;
    const bool motion = is_wind(term->measure) || term->measure == Measure::FrictionVelocity;
    return lists_any(motion
                         ? "wave waves swell stokes current seawater nacelle yaw dew dewpoint gust divergence deviation"
                         : "water dew dewpoint soil skin",
                     described)
               ? nullptr
               : term;
}

/// Whether a direction is that to which the wind blows.
Form direction_form(const Label& label) {
    bool from = false;
    bool toward = false;
    for (const std::string& text : {label.name, label.standard_name, label.description}) {
        // Neither "from 0 to 360" nor "relative to north" says whether the wind comes or goes.
        const Words parts =
            words_of(replace_all(replace_all(replace_all(text, "to 3", ""), "to 18", ""), "from 0", ""));
        for (std::size_t n = 0; n < parts.size(); ++n) {
            const bool bound = n + 1 == parts.size() ||
                               lists("which where direction dir deg degrees m at", parts[n + 1]) ||
                               (n > 0 && lists("going blowing blows coming", parts[n - 1]));
            from = from || (bound && parts[n] == "from");
            toward = toward || (bound && parts[n] == "to") || lists("toward towards oceanographic", parts[n]);
        }
    }
    return !toward ? Form::Plain : from ? Form::Unclear : Form::Reversed;
}

Form flux_form(const Label& label) {
    const Words parts = words_of(label.name + " " + label.description);
    const bool up = lists_any("up upward upwards", parts);
    return up == lists_any("down downward downwards", parts) ? Form::Unclear : up ? Form::Plain : Form::Reversed;
}

/// The words of a name that may tell a statistic from a mean: not its unit, nor the mark of a second sensor.
std::set<std::string> distinguishing_words(const Column& column) {
    Words all = words_of(column.label.name);
    for (const std::string& word : words_of(column.meaning.unit)) {
        if (const auto found = std::ranges::find(all, word); found != all.end()) all.erase(found);
    }
    std::erase_if(all, [](const std::string& word) {
        return lists("m ft at avg mean average wind horizontal a b primary secondary backup redundant", word);
    });
    return {all.begin(), all.end()};
}

/// Whether a column's name is that of another of its measure and height, with more words.
bool extends(const Column& own, const Column& other) {
    if (own.use != Use::Weather || !other.holds(own.meaning.measure) || own.label.name == other.label.name ||
        value_or(own.meaning.height, -1) != value_or(other.meaning.height, -1))
        return false;
    const std::set<std::string> longer = distinguishing_words(own);
    const std::set<std::string> shorter = distinguishing_words(other);
    return longer != shorter && std::ranges::includes(longer, shorter);
}

/// Whether a column that holds no weather tells good values from bad ones, and how.
Use use_as_marks(const Label& label, const Naming* stated) {
    if (stated != nullptr)
        return stated->holds == "flag" ? Use::Flag : stated->holds == "availability" ? Use::Availability : Use::None;
    constexpr std::string_view other_subjects =
        "time battery gps modem power turbine wtg grid wave waves current water sea rain precipitation precip humidity "
        "rh gust ti vertical turbu turbulence conductivity salinity oxygen turbidity sst soil radiation irradiance "
        "ghi dni dhi visibility snow dew dewpoint";
    if (label.flag && !label.owners.empty()) return Use::Flag;
    if (!mentions(label.name, quality_words()) || lists_any(other_subjects, words_of(label.name))) return Use::None;
    const bool share = contains(label.name, "%") || mentions(label.name, words("availability avail recovery coverage"));
    return share && !label.flag ? Use::Availability : Use::Flag;
}

void ask_if_of_air(const Label& label, const std::string& source, Remarks& remarks) {
    const std::string text = label.name + " " + label.description;
    if (!label.standard_name.empty() && label.standard_name != "unknown") return;
    if (text.size() > longest_name || is_statistic(text) || lists_any(not_air, words_of(text)) ||
        lists("d2m d2 2d", parse_heading(label.name).name) ||
        lists_any("stress tau hpa", words_of(lower(label.description))) ||
        lists_any("stress tau speed spd ws dir direction wd", words_of(label.name)))
        return;
    for (const Measure measure : {Measure::Density, Measure::Pressure, Measure::Temperature}) {
        const std::string unit = label.unit.empty() ? unit_in(label.name, si_unit(measure)) : label.unit;
        if (!convertible(unit, si_unit(measure)) || contains(unit, "N")) continue;
        remarks.questions.push_back(
            {measure,
             {"unclear-column",
              fmt::format("{}: {} has a unit of {}, but its name does not say that it is the air's", source,
                          in_quotes(label.name), lower(facts_of(measure).name)),
              fmt::format("Under {}, say what it holds, or give it holds: none; or set {}.", remarks.key("columns"),
                          remarks.key("air_density"))}});
    }
}

}  // namespace

const Naming* Choices::naming(const std::string& name) const {
    const auto found = std::ranges::find(columns, name, &Naming::name);
    return found == columns.end() ? nullptr : &*found;
}

std::optional<Meaning> meaning_of(const Label& label, const Choices& choices) {
    const Naming* stated = choices.naming(label.name);
    // These headings are Vortex's.
    if (stated == nullptr && label.name == "M(m/s)") return Meaning{Measure::Speed, missing, "m/s"};
    if (stated == nullptr && label.name == "De(k/m3)") return Meaning{Measure::Density, missing, "kg/m3"};
    if (stated == nullptr && (label.name.size() > longest_name || (label.flag && !label.owners.empty())))
        return std::nullopt;
    const Term* term = stated != nullptr ? term_called(stated->holds) : term_of(label);
    if (term == nullptr) return std::nullopt;
    const NameParts parts = parts_of_name(label.name);
    Meaning meaning{term->measure, missing, states_unit(label.unit) ? label.unit : unit_by_name(label.name, *term),
                    term->form, parts.bare};
    if (term->measure <= Measure::Density)
        meaning.height = value_or(parts.height, parts_of_name(label.standard_name).height);
    // These short names need their unit, since NORA3's tmp is a wave's period and pre may be the precipitation.
    if (stated == nullptr && lists_any("tmp pre prs", parts.words) &&
        !convertible(meaning.unit, si_unit(term->measure)))
        return std::nullopt;
    // ERA5 sums this flux over each hour.
    if (label.name == "sshf" && (meaning.unit.empty() || convertible(meaning.unit, "J m-2")))
        meaning.unit = "J m-2 h-1";
    if (stated != nullptr) {
        meaning.height = value_or(stated->height, meaning.height);
        meaning.bare_height = meaning.bare_height && !known(stated->height);
        if (!stated->unit.empty()) meaning.unit = stated->unit;
    }
    if (term->form == Form::Unclear) meaning.form = flux_form(label);
    if (term->measure == Measure::Direction)
        meaning.form = choices.direction == "auto" ? direction_form(label)
                       : choices.direction == "to" ? Form::Reversed
                                                   : Form::Plain;
    return meaning;
}

std::vector<Column> columns_of(const std::vector<Label>& labels, const Choices& choices, const std::string& source,
                               Remarks& remarks) {
    const auto has = [&](std::string_view names) {
        return std::ranges::any_of(labels, [&](const Label& label) { return lists(names, label.name); });
    };
    const bool era5 = has("u10 u100 dwi expver");
    std::vector<Column> columns;
    for (const Label& label : labels) {
        remarks.headings.add(label.name);
        const Naming* stated = choices.naming(label.name);
        auto meaning = meaning_of(label, choices);
        // ERA5 has these names for the wave model's wind, the waves' peakedness and their Stokes drift.
        if (stated == nullptr && ((era5 && lists("wind wsp", label.name)) || (label.name == "ust" && has("vst"))))
            meaning.reset();
        if (stated == nullptr && era5 && label.name == "z")
            meaning = {Measure::Elevation, missing, label.unit, Form::Geopotential};
        const double named = label.owners.empty() ? parts_of_name(label.name).height : missing;
        columns.push_back(
            {label, meaning ? Use::Weather : use_as_marks(label, stated),
             meaning.value_or(Meaning{.height = value_or(stated != nullptr ? stated->height : missing, named)})});
        if (columns.back().use == Use::None && stated == nullptr) ask_if_of_air(label, source, remarks);
    }
    for (Column& own : columns) {
        const bool lacked_unit = own.meaning.unit.empty();
        for (const Column& other : columns) {
            // A standard deviation with no unit has that of the speed, at its own height if there is one.
            if (own.holds(Measure::SpeedDeviation) && other.holds(Measure::Speed) && lacked_unit &&
                (own.meaning.unit.empty() || other.meaning.height == own.meaning.height))
                own.meaning.unit = other.meaning.unit;
            if (choices.naming(own.label.name) != nullptr || !extends(own, other)) continue;
            remarks.warnings.add(
                "possible-statistic",
                fmt::format("{}: {} is left out, since it may be a statistic of {}. If it is a second "
                            "sensor, name it under {}.",
                            source, in_quotes(own.label.name), in_quotes(other.label.name), remarks.key("columns")));
            own.use = Use::None;
        }
    }
    return columns;
}

bool has_whole_wind(const std::vector<Label>& labels, const Choices& choices) {
    std::set<Measure> found;
    for (const Label& label : labels) {
        // The NSRDB's title has headings such as "Wind Speed Units".
        const auto meaning = label.name.ends_with(" Units") ? std::nullopt : meaning_of(label, choices);
        if (meaning) found.insert(meaning->measure);
    }
    return (found.contains(Measure::Speed) && found.contains(Measure::Direction)) ||
           (found.contains(Measure::East) && found.contains(Measure::North));
}

const std::vector<std::string>& quality_words() {
    static const Words all = words(
        "availability avail available recovery coverage quality qc qa qf flag flags status valid validity invalid "
        "icing");
    return all;
}

std::string si_unit(Measure measure, Form form) {
    return form == Form::Reciprocal ? "m" : form == Form::Geopotential ? "m2 s-2" : facts_of(measure).unit;
}

bool states_unit(const std::string& text) {
    return !folded(text).empty() || contains(text, "°");
}

}  // namespace twoscale::point
