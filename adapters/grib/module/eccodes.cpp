#include <eccodes.h>
#include <fcntl.h>
#include <fmt/format.h>

#include <cstring>

#include "adapters/grib/messages.hpp"
#include "adapters/projection/projection.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

/// Stands for the points that a message's bitmap leaves out.
constexpr double no_value = 1e36;

/// Thrown in place of ecCodes' abort.
struct Unsound : std::runtime_error {
    using std::runtime_error::runtime_error;
};

[[noreturn]] void refuse(const std::string& path, const std::string& fault) {
    throw InputError("damaged-file",
                     fmt::format("{} is a GRIB file that is cut short or damaged ({})", path, printable(fault)),
                     "Download or make it again.");
}

class Message {
public:
    explicit Message(codes_handle* handle) : handle_(handle, codes_handle_delete) {}
    explicit operator bool() const { return handle_ != nullptr; }

    /// Missing or empty if the message lacks the key.
    [[nodiscard]] double number(const char* key) const {
        double value = 0;
        int error = 0;
        const bool given = codes_get_double(handle_.get(), key, &value) == 0;
        return given && value != CODES_MISSING_DOUBLE &&
                       (codes_is_missing(handle_.get(), key, &error) == 0 || error != 0)
                   ? value
                   : missing;
    }
    [[nodiscard]] long integer(const char* key, long otherwise = 0) const {
        long value = 0;
        return codes_get_long(handle_.get(), key, &value) == 0 && value != CODES_MISSING_LONG ? value : otherwise;
    }
    [[nodiscard]] std::string text(const char* key) const {
        std::array<char, 512> value{};
        std::size_t length = value.size() - 1;
        return codes_get_string(handle_.get(), key, value.data(), &length) == 0 ? value.data() : "";
    }
    /// Returns ecCodes' status.
    int array(const char* key, std::vector<double>& values) const {
        std::size_t size = 0;
        if (integer("numberOfDataPoints") > static_cast<long>(most_grid_cells)) return CODES_OUT_OF_RANGE;
        if (const int status = codes_get_size(handle_.get(), key, &size); status != 0) return status;
        if (size > most_grid_cells) return CODES_OUT_OF_RANGE;
        values.resize(size);
        return codes_get_double_array(handle_.get(), key, values.data(), &size);
    }
    [[nodiscard]] codes_handle* get() const { return handle_.get(); }

private:
    std::unique_ptr<codes_handle, int (*)(codes_handle*)> handle_;
};

class Stream {
public:
    Stream(const std::string& path, std::uint64_t offset) : path_(path), file_(std::fopen(path.c_str(), "rbe")) {
        if (file_ == nullptr)
            throw InputError("unreadable-file", path + ": " + std::strerror(errno),
                             "Check that it is a file that you may read.");
        // Faults are reported through statuses instead.
        codes_context_set_logging_proc(codes_context_get_default(), [](const codes_context*, int, const char*) {});
        codes_set_codes_assertion_failed_proc([](const char* message) { throw Unsound(message); });
        codes_grib_multi_support_on(nullptr);
        fseeko(file_, static_cast<off_t>(offset), SEEK_SET);
    }
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;
    ~Stream() {
        codes_grib_multi_support_reset_file(codes_context_get_default(), file_);
        std::fclose(file_);
    }

    [[nodiscard]] std::uint64_t offset() const { return ftello(file_); }
    /// False at the file's end.
    [[nodiscard]] Message next() {
        int status = 0;
        Message message(codes_handle_new_from_file(nullptr, file_, PRODUCT_GRIB, &status));
        if (status != 0 && status != CODES_END_OF_FILE) refuse(path_, codes_get_error_message(status));
        return message;
    }

private:
    const std::string& path_;
    std::FILE* file_;
};

Time time_of(const Message& message, const char* date_key, const char* time_key) {
    const long date = message.integer(date_key);
    const long clock = message.integer(time_key);
    const auto time = parse_time(fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:00", date / 10000, date / 100 % 100,
                                             date % 100, clock / 100, clock % 100));
    if (!time) throw Unsound(fmt::format("{} is {}", date_key, date));
    return *time;
}

Moment moment_of(const Message& message) {
    Moment moment{time_of(message, "validityDate", "validityTime"), time_of(message, "dataDate", "dataTime")};
    if (message.text("stepType") == "instant") return moment;
    for (const auto& [unit, seconds] : {std::pair{"h", 3600}, {"m", 60}}) {
        std::size_t length = 1;
        if (codes_set_string(message.get(), "stepUnits", unit, &length) != 0) continue;
        const long from = message.integer("startStep", -1);
        const long to = message.integer("endStep", -1);
        if (from < 0 || to < from || moment.start + to * seconds != moment.time) continue;
        moment.period = {moment.start + from * seconds, moment.time};
        break;
    }
    return moment;
}

/// The order of a message's values: flag table 3.4 of GRIB 2, of which GRIB 1 has the first three bits.
struct Scanning {
    explicit Scanning(const Message& message) {
        const long mode = message.integer("scanningMode") & (message.integer("edition") == 1 ? 224 : 255);
        westward = (mode & 128) != 0;
        southward = (mode & 64) == 0;
        by_columns = (mode & 32) != 0;
        to_and_fro = (mode & 16) != 0;
        offset = (mode & 14) != 0;
    }

    bool westward, southward, by_columns, to_and_fro, offset;
};

bool is_angular(const GribGrid& grid) {
    return one_of(grid.type, {"regular_ll", "regular_gg", "rotated_ll"});
}

/// ecCodes misplaces these in the south, and wherever they do not start in the south-west, so PROJ places them.
bool is_conic_or_polar(const GribGrid& grid) {
    return one_of(grid.type, {"lambert", "polar_stereographic"});
}

[[noreturn]] void refuse_grid(const std::string& path, const GribGrid& grid, const std::string& fault) {
    throw InputError("unplaced-grid",
                     fmt::format("{}: its grid ({}) cannot be placed, since {}", path, printable(grid.type), fault),
                     "Get it on a latitude-longitude grid, or as NetCDF with each point's latitude and longitude.");
}

GribGrid grid_of(const Message& message) {
    const auto length = [&](const char* key) { return static_cast<std::size_t>(std::max(message.integer(key), 0L)); };
    GribGrid grid{message.text("gridType"), message.text("md5GridSection"), length("Ni"), length("Nj")};
    if (grid.nx == 0) grid.nx = length("Nx");
    if (grid.ny == 0) grid.ny = length("Ny");
    if (grid.nx * grid.ny != length("numberOfDataPoints")) grid.nx = 0;
    return grid;
}

/// GRIB 2's discipline, category and number, or GRIB 1's table and number.
std::string parameter_of(const Message& message) {
    if (message.integer("edition") == 1)
        return fmt::format("{}.{}", message.integer("table2Version"), message.integer("indicatorOfParameter"));
    return fmt::format("{}.{}.{}", message.integer("discipline"), message.integer("parameterCategory"),
                       message.integer("parameterNumber"));
}

/// The name that a component of the stress is read by, if a parameter is one (WMO's code table 4.2). The turbulent
/// surface stress, 62 and 63, takes the place of 38 and 37, which are ECMWF's stress on the surface.
std::string stress_name(const std::string& parameter, const std::string& step_type) {
    if (one_of(parameter, {"0.2.17", "0.2.18"})) return parameter == "0.2.17" ? "uflx" : "vflx";
    if (!one_of(parameter, {"0.2.62", "0.2.63"})) return "";
    const bool east = parameter == "0.2.62";
    if (step_type == "accum") return east ? "ewss" : "nsss";
    return std::string(step_type.starts_with("avg") ? "avg_" : "") + (east ? "iews" : "inss");
}

GribKind kind_of(const Message& message) {
    GribKind kind{message.text("shortName"), message.text("typeOfLevel"), message.text("stepType"), grid_of(message)};
    std::string units = message.text("units");
    // ecCodes' names for the stress depend on its version, the centre and the kind of step.
    std::string usual = stress_name(parameter_of(message), kind.step_type);
    if (one_of(kind.name, {"unknown", "~", ""})) kind.name = usual.empty() ? "param" + parameter_of(message) : usual;
    if (kind.name.starts_with("param") && one_of(units, {"~", ""})) units = "unknown";
    if (!usual.empty()) units = kind.step_type == "accum" ? "N m-2 s" : "N m-2";
    // flex_extract turns ECMWF's sums into rates, and leaves them a step range that ends before it starts.
    const std::map<std::string, std::string> rates{{"ewss", "iews"}, {"nsss", "inss"}, {"sshf", "ishf"}};
    if (rates.contains(kind.name) && message.integer("startStep") > message.integer("endStep")) {
        usual = rates.at(kind.name);
        units = kind.name == "sshf" ? "W m-2" : "N m-2";
        kind.step_type = "instant";
    }
    const std::string bare = kind.name.substr(std::min(kind.name.find_first_not_of("0123456789"), kind.name.size()));
    if (kind.level_type == "heightAboveGround" && one_of(bare, {"u", "v", "wdir", "si"}))
        kind.name = bare == "si" ? "ws" : bare;
    kind.attributes.texts = {{"long_name", message.text("name")},
                             {"units", units},
                             {"GRIB_shortName", usual.empty() ? kind.name : usual},
                             {"GRIB_typeOfLevel", kind.level_type},
                             {"GRIB_centre", message.text("centre")},
                             {"GRIB_gridType", kind.grid.type},
                             {"GRIB_stepType", kind.step_type}};
    // Not every kind of grid has ecCodes' key uvRelativeToGrid for this bit.
    const long flags = message.integer("resolutionAndComponentFlags", -1);
    kind.attributes.values["GRIB_uvRelativeToGrid"] = {flags < 0          ? message.number("uvRelativeToGrid")
                                                       : (flags & 8) != 0 ? 1
                                                                          : 0};
    if (std::vector<double> pv; message.integer("NV") > 0 && message.array("pv", pv) == 0)
        kind.attributes.values["GRIB_pv"] = pv;
    return kind;
}

void scan(const std::string& path, GribIndex& index) {
    Stream stream(path, 0);
    std::map<std::string, std::size_t> kinds;
    std::uint64_t before = 0;
    while (const Message message = stream.next()) {
        if (index.messages.size() == most_grib_messages) {
            throw InputError("file-too-large", fmt::format("{} holds more than {} fields", path, most_grib_messages),
                             "Split it by time (grib_copy).");
        }
        const std::string key = message.text("paramId") + " " + parameter_of(message) + " " +
                                message.text("typeOfLevel") + " " + message.text("stepType") + " " +
                                message.text("md5GridSection");
        const auto [entry, fresh] = kinds.try_emplace(key, index.kinds.size());
        if (fresh) index.kinds.push_back(kind_of(message));
        // A further field of the same message leaves the file where it was.
        const bool further = stream.offset() == before && !index.messages.empty();
        index.messages.push_back({entry->second, further ? index.messages.back().offset : before,
                                  further ? index.messages.back().field + 1 : 0, value_or(message.number("level"), 0),
                                  static_cast<double>(message.integer("number")), moment_of(message)});
        before = stream.offset();
    }
    if (index.messages.empty()) refuse(path, "it has no whole message");
    // With several fields to a message allowed, ecCodes takes a last message that is cut short for the file's end.
    const std::uint64_t size = stamp_of(path).size;
    std::string rest(std::min<std::uint64_t>(size - before, 4096), '\0');
    Descriptor(path, O_RDONLY).read(rest.data(), rest.size(), before);
    if (contains(rest, "GRIB")) refuse(path, fmt::format("field {} is not whole", index.messages.size() + 1));
}

Vec2 first_point(const Message& message) {
    return {message.number("longitudeOfFirstGridPointInDegrees"), message.number("latitudeOfFirstGridPointInDegrees")};
}

/// A conic or polar grid's projection, for PROJ.
std::string system_of(const Message& message, const GribGrid& grid) {
    const std::string earth = message.integer("earthIsOblate") == 1
                                  ? fmt::format("+a={} +b={}", message.number("earthMajorAxisInMetres"),
                                                message.number("earthMinorAxisInMetres"))
                                  : fmt::format("+R={}", message.number("radius"));
    if (grid.type == "lambert") {
        return fmt::format("+proj=lcc +lat_0={0} +lat_1={0} +lat_2={1} +lon_0={2} {3}",
                           message.number("Latin1InDegrees"), message.number("Latin2InDegrees"),
                           message.number("LoVInDegrees"), earth);
    }
    const double pole = message.integer("southPoleOnProjectionPlane") == 1 ? -90 : 90;
    return fmt::format("+proj=stere +lat_0={} +lat_ts={} +lon_0={} {}", pole,
                       std::copysign(message.number("LaDInDegrees"), pole),
                       message.number("orientationOfTheGridInDegrees"), earth);
}

/// The points of such a grid, from the south-west. The last grid's are kept, since a run has many files on one.
const std::vector<Vec2>& projected_points(const Message& message, const GribGrid& grid, const std::string& path) {
    static std::string hash;
    static std::vector<Vec2> kept;
    if (!kept.empty() && hash == grid.hash) return kept;
    check_extent(path, grid.nx, grid.ny, 1, 1);
    const Scanning scanning(message);
    const std::string system = system_of(message, grid);
    const Vec2 step{message.number("DxInMetres"), message.number("DyInMetres")};
    Vec2 corner = first_point(message);
    if (!known(corner) || !(step.x > 0 && step.y > 0) || contains(system, "nan"))
        throw Unsound("its grid is not fully described");
    from_longitude_latitude(system, {&corner, 1}, path);
    if (scanning.westward) corner.x -= step.x * static_cast<double>(grid.nx - 1);
    if (scanning.southward) corner.y -= step.y * static_cast<double>(grid.ny - 1);
    std::vector<Vec2> points;
    for (std::size_t j = 0; j < grid.ny; ++j) {
        for (std::size_t i = 0; i < grid.nx; ++i)
            points.push_back(corner + Vec2{step.x * static_cast<double>(i), step.y * static_cast<double>(j)});
    }
    to_longitude_latitude(system, points, path);
    hash = grid.hash;
    return kept = std::move(points);
}

/// Puts values in rows that run eastward. On a projection the rows then run northward.
void put_in_rows(std::vector<double>& values, const GribGrid& grid, const Scanning& scanning) {
    const bool turn_over = !is_angular(grid) && scanning.southward;
    if (!turn_over && !scanning.westward && !scanning.by_columns && !scanning.to_and_fro) return;
    const std::vector<double> scanned = values;
    const std::size_t run = scanning.by_columns ? grid.ny : grid.nx;
    for (std::size_t n = 0; n < scanned.size(); ++n) {
        std::size_t j = n / run;
        std::size_t i = scanning.to_and_fro && j % 2 == 1 ? run - 1 - n % run : n % run;
        if (scanning.by_columns) std::swap(i, j);
        if (scanning.westward) i = grid.nx - 1 - i;
        values[(turn_over ? grid.ny - 1 - j : j) * grid.nx + i] = scanned[n];
    }
}

void decode(const std::string& path, const GribMessage& wanted, const char* key, std::vector<double>& values) {
    Stream stream(path, wanted.offset);
    for (int field = 0; field < wanted.field; ++field) static_cast<void>(stream.next());
    const Message message = stream.next();
    if (!message) refuse(path, "it changed while it was being read");
    const GribGrid grid = grid_of(message);
    Scanning scanning(message);
    const bool places = std::string_view(key) != "values";
    const auto part = std::string_view(key) == "latitudes" ? &Vec2::y : &Vec2::x;
    if (scanning.offset) refuse_grid(path, grid, "its rows or columns are offset by half a cell");
    if (places && is_conic_or_polar(grid)) {
        values.clear();
        for (const Vec2& point : projected_points(message, grid, path)) values.push_back(point.*part);
        return;
    }
    if (!is_angular(grid) && !is_conic_or_polar(grid) && (scanning.westward || scanning.southward))
        refuse_grid(path, grid, "it does not start in the south-west");
    const std::string axis = scanning.by_columns ? "latitude" : "longitude";
    if (scanning.to_and_fro && is_angular(grid) &&
        message.number((axis + "OfFirstGridPoint").c_str()) == message.number((axis + "OfLastGridPoint").c_str()))
        refuse_grid(path, grid, "it is scanned to and fro and does not give its far corner");
    if (places && (scanning.by_columns || scanning.to_and_fro)) {
        // ecCodes applies these two for some grids and not for others, so it is asked for the places in plain rows.
        scanning.by_columns = scanning.to_and_fro = false;
        if (codes_set_long(message.get(), "scanningMode", message.integer("scanningMode") & (128 | 64)) != 0)
            throw Unsound("its scanning mode");
    }
    codes_set_double(message.get(), "missingValue", no_value);
    if (const int status = message.array(key, values); status != 0) {
        throw InputError("undecodable-field",
                         fmt::format("{}: ecCodes cannot give the {} of {} ({})", path, key,
                                     printable(message.text("shortName")), codes_get_error_message(status)),
                         "The file may be damaged, or packed in a way that this ecCodes was built without.");
    }
    std::replace(values.begin(), values.end(), no_value, missing);
    if (values.empty() || values.size() != grid.nx * grid.ny) refuse(path, "a field does not fill its grid");
    if (places && !is_angular(grid) &&
        std::abs(std::remainder(first_point(message).*part - values.front(), 360)) > 0.01)
        refuse_grid(path, grid, "it puts the first point elsewhere than the header does");
    put_in_rows(values, grid, scanning);
}

}  // namespace

extern "C" void twoscale_scan_grib(const std::string& path, GribIndex& index) try {
    scan(path, index);
} catch (const Unsound& fault) {
    refuse(path, fault.what());
}

extern "C" void twoscale_decode_grib(const std::string& path, const GribMessage& message, const char* key,
                                     std::vector<double>& values) try {
    decode(path, message, key, values);
} catch (const Unsound& fault) {
    refuse(path, fault.what());
}

}  // namespace twoscale
