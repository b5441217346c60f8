#include "adapters/gdal/module/local_files.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>
#include <fmt/format.h>

#include <atomic>
#include <memory>

#include "adapters/files/files.hpp"
#include "adapters/gdal/gis.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

using File = std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)>;

const Names shapefile_extensions{".shp", ".shx", ".dbf", ".prj", ".cpg"};
constexpr int most_members = 1000;

std::string without_extension(const std::string& name) {
    return fs::path(name).replace_extension().string();
}

/// The value of the attribute whose name ends so, in the text of an XML tag; empty if there is none.
std::string_view attribute_in(std::string_view tag, std::string_view name) {
    const std::size_t at = tag.find(name);
    if (at == std::string_view::npos) return {};
    tag.remove_prefix(std::min(at + name.size() + 1, tag.size()));
    return tag.substr(0, tag.find_first_of("\"'"));
}

/// The rows times the columns of the sheets in a part of an Excel or OpenDocument workbook.
double cells_spanned(std::string_view xml) {
    double total = 0;
    Vec2 at;  // the last column and row
    Vec2 extent;
    for (std::size_t open = xml.find('<'); open != std::string_view::npos; open = xml.find('<', open + 1)) {
        const std::string_view tag = xml.substr(open + 1, xml.find_first_of("<>", open + 1) - open - 1);
        std::string_view name = tag.substr(0, tag.find_first_of(" \t\r\n/"));
        name.remove_prefix(name.find(':') + 1);
        const double repeats = std::max(parse_number(attribute_in(tag, "-repeated=")).value_or(1), 1.0);
        const std::string_view place = attribute_in(tag, " r=");
        if (name == "table") {
            total += extent.x * extent.y;
            at = extent = {};
        } else if (name == "row" || name == "table-row") {
            at = {0, parse_number(place).value_or(at.y + repeats)};
        } else if (name == "c" || name.ends_with("table-cell")) {
            double column = 0;
            for (const char letter : place.substr(0, 4))
                column = letter >= 'A' ? 26 * column + (letter - 'A' + 1) : column;
            at.x = column > 0 ? column : at.x + repeats;
            // OpenDocument fills a sheet to its edges with repeated empty cells, which GDAL passes over.
            if (name == "c" || !tag.ends_with('/') || contains(tag, "value"))
                extent = {std::max(extent.x, at.x), std::max(extent.y, at.y)};
        }
    }
    return total + extent.x * extent.y;
}

}  // namespace

LocalFiles::Folder::Folder() {
    static std::atomic<int> count;
    path = fmt::format("/vsimem/twoscale{}", ++count);
    VSIMkdir(path.c_str(), 0700);
}

LocalFiles::Folder::~Folder() {
    VSIRmdirRecursive(path.c_str());
}

LocalFiles::LocalFiles(const std::string& path, std::size_t limit, std::size_t most_cells)
    : source_(path), limit_(limit) {
    const std::string extension = lower_extension(path);
    const std::string name = fs::path(path).stem().string();
    if (one_of(extension, {".shp", ".shx", ".dbf"})) {
        add_datasets(shapefile_parts());
    } else if (extension == ".xls") {
        // This driver reads only from the disk. A canonical path is a real one, and opens with no driver's prefix.
        static_cast<void>(read(path));
        datasets_.push_back({fs::canonical(path).string(), name, "XLS", "Excel workbook"});
    } else if (one_of(extension, {".xlsx", ".xlsm", ".ods"})) {
        const bool excel = extension != ".ods";
        const std::string copy = store(excel ? "book.xlsx" : "book.ods", read(path));
        double cells = 0;
        for (const Member& member : unpack(copy)) cells += cells_spanned(member.bytes);
        if (cells > static_cast<double>(most_cells)) {
            throw InputError(
                "too-large",
                fmt::format("{}: its sheets span {:.0f} cells, and the limit is {}", path, cells, most_cells),
                "Delete the rows and columns beyond the table, or save its sheet as CSV.");
        }
        datasets_.push_back({copy, name, excel ? "XLSX" : "ODS", excel ? "Excel workbook" : "OpenDocument workbook"});
    } else if (one_of(extension, {".zip", ".shz", ".kmz"})) {
        add_datasets(unpack(store("archive.zip", read(path))));
    } else {
        std::error_code ignored;
        if (const auto size = fs::file_size(path + "-wal", ignored); !ignored && size > 0)
            throw InputError("unsaved-edits", path + " has edits that are still in " + path + "-wal",
                             "Close it in the program that has it open.");
        add_datasets({{path, read(path)}});
    }
}

std::string LocalFiles::store(const std::string& name, const std::string& bytes) {
    std::string path = folder_.path + "/" + name;
    const File file(VSIFOpenL(path.c_str(), "wb"), VSIFCloseL);
    if (!file || VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) throw std::bad_alloc();
    return path;
}

void LocalFiles::count(std::size_t bytes) {
    size_ += bytes;
    if (size_ > limit_) refuse_size(source_ + ", with all its parts unpacked,", size_, limit_);
}

std::string LocalFiles::read(const std::string& path) {
    std::error_code error;
    if (const auto size = fs::file_size(path, error); !error) count(size);
    return read_bytes(path, limit_);
}

/// The bytes are counted as they come, since the sizes that an archive states may be false.
std::vector<LocalFiles::Member> LocalFiles::unpack(const std::string& archive) {
    size_ = 0;
    const std::string root = "/vsizip/" + archive;
    const CPLStringList names(VSIReadDirRecursive(root.c_str()));
    if (names.empty())
        throw InputError("damaged-file",
                         source_ + " is not a zip archive, as its name says, or is cut short, empty or locked",
                         "Save or fetch it again, with no password.");
    if (names.size() > most_members)
        throw InputError("too-large", source_ + " holds more than 1,000 files", "Check that it is the right file.");
    std::vector<Member> members;
    std::vector<char> buffer(1U << 16U);
    for (int n = 0; n < names.size(); ++n) {
        const std::string name = names[n];
        if (name.ends_with('/') || name.starts_with("__MACOSX/")) continue;
        const File file(VSIFOpenL((root + "/" + name).c_str(), "rb"), VSIFCloseL);
        if (!file)
            throw InputError("damaged-file",
                             fmt::format("{}: its member {} cannot be unpacked", source_, printable(name)),
                             "Zip it again, with no password.");
        Member& member = members.emplace_back(Member{name, ""});
        while (const std::size_t size = VSIFReadL(buffer.data(), 1, buffer.size(), file.get())) {
            count(size);
            member.bytes.append(buffer.data(), size);
        }
    }
    return members;
}

std::vector<LocalFiles::Member> LocalFiles::shapefile_parts() {
    std::vector<Member> members;
    for (std::string extension : shapefile_extensions) {
        std::error_code ignored;
        if (!fs::exists(without_extension(source_) + extension, ignored)) extension = CPLString(extension).toupper();
        const std::string path = without_extension(source_) + extension;
        if (fs::exists(path, ignored)) members.push_back({path, read(path)});
    }
    return members;
}

void LocalFiles::add_datasets(std::vector<Member> members) {
    for (Member& member : members) {
        const std::string extension = lower_extension(member.name);
        const std::string name = fs::path(member.name).stem().string();
        const std::string copy = "dataset" + std::to_string(datasets_.size());
        if (extension == ".shp") {
            Names parts;
            for (const Member& part : members) {
                if (lower(without_extension(part.name)) != lower(without_extension(member.name)) ||
                    !one_of(lower_extension(part.name), shapefile_extensions))
                    continue;
                store(copy + parts.emplace_back(lower_extension(part.name)), part.bytes);
            }
            if (!one_of(".shx", parts) || !one_of(".dbf", parts)) {
                throw InputError("incomplete-shapefile",
                                 fmt::format("{}: the shapefile has no {}{} beside it", source_, printable(name),
                                             one_of(".shx", parts) ? ".dbf" : ".shx"),
                                 "A shapefile is several files: keep its .shp, .shx, .dbf and .prj together.");
            }
            datasets_.push_back({folder_.path + "/" + copy + ".shp", name, "ESRI Shapefile", "shapefile"});
        } else if (extension == ".gpkg") {
            // SQLite's header may ask for a write-ahead log beside the file, which a read-only copy does not need.
            if (member.bytes.size() > 20 && member.bytes[18] == 2) member.bytes[18] = member.bytes[19] = 1;
            datasets_.push_back({store(copy + ".gpkg", member.bytes), name, "GPKG", "GeoPackage"});
        } else if (extension == ".kml") {
            has_links_ = has_links_ || contains(member.bytes, "NetworkLink>");
            datasets_.push_back({store(copy + ".kml", member.bytes), name, "LIBKML", "KML file"});
        }
    }
    if (!datasets_.empty()) return;
    std::vector<std::string> names;
    for (const Member& member : members) names.push_back(fs::path(member.name).filename().string());
    throw InputError("no-map-file",
                     fmt::format("{} has no .shp, .gpkg or .kml in it or beside it, but only {}", source_,
                                 printable(join(names), 200)),
                     "Unpack it if it is an archive, and give the file that holds the farm.");
}

}  // namespace twoscale
