#include "adapters/gdal/module/local_files.hpp"

#include <cpl_string.h>
#include <cpl_vsi.h>

#include <atomic>
#include <memory>

#include "adapters/files/files.hpp"
#include "adapters/gdal/gis.hpp"
#include "adapters/text/headings.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

namespace fs = std::filesystem;

using File = std::unique_ptr<VSILFILE, decltype(&VSIFCloseL)>;
/// The bytes of some files, by their names.
using Members = std::map<std::string, std::string>;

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

void store(const std::string& path, const std::string& bytes) {
    const File file(VSIFOpenL(path.c_str(), "wb"), VSIFCloseL);
    if (!file || VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) throw std::bad_alloc();
}

/// The file, or all parts of a shapefile.
Members parts_of(const FarmFile& file, std::size_t limit) {
    const bool shapefile = one_of(lower_extension(file.path), {".shp", ".shx", ".dbf"});
    Members members;
    std::size_t size = 0;
    for (const std::string& extension : shapefile ? Names{".shp", ".shx", ".dbf", ".prj", ".cpg"} : Names{""}) {
        fs::path path = file.path;
        std::error_code error;
        if (shapefile && !fs::exists(path.replace_extension(extension), error))
            path.replace_extension(CPLString(extension).toupper().c_str());
        if (shapefile && !fs::exists(path, error)) continue;
        if (const auto more = fs::file_size(path, error); !error) file.limit_bytes(size += more, limit);
        members[path.string()] = read_bytes(path.string(), limit);
    }
    return members;
}

/// The bytes are counted as they come, since the sizes that an archive states may be false.
Members unpack(const std::string& archive, const FarmFile& file, std::size_t limit) {
    const std::string root = "/vsizip/" + archive;
    const CPLStringList names(VSIReadDirRecursive(root.c_str()));
    const auto refuse = [&] {
        file.refuse("damaged-file", "it is no zip archive, or is cut short or locked",
                    "Save it again, with no password.");
    };
    if (names.empty()) refuse();
    file.limit(names.size(), 1000, "files");
    Members members;
    std::size_t total = 0;
    std::vector<char> buffer(1U << 16U);
    for (int n = 0; n < names.size(); ++n) {
        const std::string name = names[n];
        if (name.ends_with('/') || name.starts_with("__MACOSX/")) continue;
        const File member(VSIFOpenL((root + "/" + name).c_str(), "rb"), VSIFCloseL);
        if (!member) refuse();
        while (const std::size_t size = VSIFReadL(buffer.data(), 1, buffer.size(), member.get())) {
            file.limit_bytes(total += size, limit);
            members[name].append(buffer.data(), size);
        }
    }
    return members;
}

}  // namespace

LocalFiles::Folder::Folder() {
    static std::atomic<int> count;
    path = "/vsimem/twoscale" + std::to_string(++count);
    VSIMkdir(path.c_str(), 0700);
}

LocalFiles::Folder::~Folder() {
    VSIRmdirRecursive(path.c_str());
}

LocalFiles::LocalFiles(const FarmFile& file) {
    // A shapefile pads every cell, so a register's is several times the size of its text.
    const std::size_t limit = file.choices.most_bytes() * (file.choices.select.empty() ? 1 : 2);
    const std::string extension = lower_extension(file.path);
    if (std::error_code error; fs::file_size(file.path + "-wal", error) > 0 && !error)
        file.refuse("unsaved-edits", "it has edits that are still in its -wal file", "Close it where it is open.");
    Members members = parts_of(file, limit);
    if (extension == ".xls") {
        // This driver reads only from the disk. A canonical path is a real one, and opens with no driver's prefix.
        datasets.push_back({fs::canonical(file.path).string(), "", "XLS"});
    } else if (is_workbook(file.path)) {
        const bool excel = extension != ".ods";
        datasets.push_back({folder_.path + (excel ? "/book.xlsx" : "/book.ods"), "book", excel ? "XLSX" : "ODS"});
        store(datasets[0].path, members.at(file.path));
        // GDAL holds the sheets in memory as full rectangles.
        double cells = 0;
        for (const auto& member : unpack(datasets[0].path, file, limit)) cells += cells_spanned(member.second);
        file.limit(static_cast<std::size_t>(std::clamp(cells, 0.0, 1e18)), file.choices.most_cells(), "cells");
    } else if (one_of(extension, {".zip", ".shz", ".kmz"})) {
        store(folder_.path + "/archive.zip", members.at(file.path));
        add_maps(unpack(folder_.path + "/archive.zip", file, limit), file);
    } else {
        add_maps(std::move(members), file);
    }
}

void LocalFiles::add_maps(Members&& members, const FarmFile& file) {
    static const std::map<std::string, std::string> drivers{
        {".shp", "ESRI Shapefile"}, {".gpkg", "GPKG"}, {".kml", "LIBKML"}};
    std::map<std::string, std::size_t> stems;
    Names names;
    for (auto& [name, bytes] : members) {
        const std::string extension = lower_extension(names.emplace_back(name));
        if (!drivers.contains(extension) && !one_of(extension, {".shx", ".dbf", ".prj", ".cpg"})) continue;
        // SQLite's header may ask for a write-ahead log beside the file, which a read-only copy does not need.
        if (extension == ".gpkg" && bytes.size() > 20 && bytes[18] == 2) bytes[18] = bytes[19] = 1;
        has_links = has_links || (extension == ".kml" && contains(bytes, "NetworkLink>"));
        // The parts of a shapefile get one number.
        const auto stem = stems.emplace(lower(fs::path(name).replace_extension().string()), stems.size()).first;
        const std::string copy = folder_.path + "/dataset" + std::to_string(stem->second) + extension;
        store(copy, bytes);
        if (drivers.contains(extension))
            datasets.push_back({copy, fs::path(name).stem().string(), drivers.at(extension)});
    }
    for (const Dataset& dataset : datasets) {
        for (const char* part : {".shx", ".dbf"}) {
            VSIStatBufL status;
            if (dataset.path.ends_with(".shp") &&
                VSIStatL(fs::path(dataset.path).replace_extension(part).c_str(), &status) != 0)
                file.refuse("incomplete-shapefile",
                            "the shapefile has no " + printable(dataset.name) + part + " beside it",
                            "A shapefile is several files: keep its .shp, .shx, .dbf and .prj together.");
        }
    }
    if (datasets.empty())
        file.refuse("no-map-file", "there is no .shp, .gpkg or .kml among " + quoted_list(names),
                    "Unpack it if it is an archive, and give the file that holds the farm.");
}

}  // namespace twoscale
