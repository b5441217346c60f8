#include "adapters/netcdf/foreign.hpp"

#include <fmt/format.h>

#include <array>
#include <filesystem>
#include <fstream>

#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

using namespace std::string_view_literals;

std::string opening_of(const std::string& path) {
    std::string bytes(512, '\0');
    std::ifstream file(path, std::ios::binary);
    bytes.resize(file.read(bytes.data(), static_cast<std::streamsize>(bytes.size())).gcount());
    return bytes;
}

bool netcdf_like(std::string_view bytes) {
    return bytes.starts_with("\x89HDF") || (bytes.starts_with("CDF") && (bytes.size() == 3 || bytes[3] < 6));
}

/// A bulletin's heading may come before the first message, whose eighth byte is its edition.
bool grib_like(std::string_view bytes) {
    const std::size_t at = bytes.find("GRIB");
    return !netcdf_like(bytes) && at < 128 && at + 7 < bytes.size() && (bytes[at + 7] == 1 || bytes[at + 7] == 2);
}

/// What the file is, and what to do about it.
std::pair<std::string, std::string> diagnosis(const std::string& bytes) {
    const char* give = "Give the weather model's output, as NetCDF or GRIB. If it should be, fetch it again.";
    if (bytes.empty()) return {"empty", "The run or the download wrote nothing. Make it again, or leave it out."};
    if (grib_like(bytes)) return {"a GRIB file", "Set model: cf, which reads GRIB."};
    // zip, gzip, bzip2, xz and zstd. tar has its mark further in.
    constexpr std::array archives{"PK\3\4"sv, "\x1f\x8b"sv, "BZh"sv, "\xfd\x37zXZ"sv, "\x28\xb5\x2f\xfd"sv};
    if (std::any_of(archives.begin(), archives.end(), [&](auto magic) { return bytes.starts_with(magic); }) ||
        bytes.find("ustar") == 257)
        return {"an archive", "Unpack it, and give what it holds."};
    if (std::any_of(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte < '\t'; }))
        return {"of an unknown binary format", give};
    if (contains(lower(bytes), "html")) return {"a web page (HTML)", "The download failed. Fetch the file again."};
    return {fmt::format("text that begins \"{}\"", printable(split(trim(bytes), '\n').front(), 60)), give};
}

}  // namespace

bool is_netcdf(const std::string& path) {
    return netcdf_like(opening_of(path));
}

bool is_grib(const std::string& path) {
    return grib_like(opening_of(path));
}

void refuse_foreign(const std::string& path, const std::string& fault) {
    if (!std::filesystem::is_regular_file(path) || !std::ifstream(path))
        throw InputError("unreadable-file", fmt::format("cannot read {} ({})", path, fault),
                         "Check that it is a file that you may read.");
    const std::string bytes = opening_of(path);
    if (netcdf_like(bytes)) {
        throw InputError(
            "damaged-file", fmt::format("{} is cut short or damaged ({})", path, fault),
            "Was the run killed, or is it still writing? Remove the file from the case, or make it again.");
    }
    const auto [kind, remedy] = diagnosis(bytes);
    throw InputError("not-netcdf", fmt::format("{} is not NetCDF: it is {}", path, kind), remedy);
}

}  // namespace twoscale
