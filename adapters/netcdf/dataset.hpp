#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>

#include "adapters/files/files.hpp"
#include "adapters/netcdf/chunks.hpp"

namespace twoscale {

/// A NetCDF file, open for reading. Values come unpacked, with fill values as missing. Every fault is an InputError
/// that names the file.
class Dataset {
public:
    /// With `direct`, deflated variables are read past the library, and classic ones in whole rows. The values are the
    /// same. If the names of the `dimensions` are given too, the library opens the file only once it is needed.
    explicit Dataset(const std::string& path, bool direct = true, const std::vector<std::string>& dimensions = {});
    Dataset(const Dataset&) = delete;
    Dataset& operator=(const Dataset&) = delete;
    ~Dataset() = default;

    [[nodiscard]] const std::string& path() const { return path_; }
    /// The library's handle.
    [[nodiscard]] int id() const;
    [[nodiscard]] bool classic() const { return length_ > 0; }
    /// Whether a classic file ends in part of a record that its header does not count, as a killed writer leaves it.
    [[nodiscard]] bool ends_in_partial_record() const { return classic() && size_ > length_ + 4096; }

    /// Null if there is none of that name.
    [[nodiscard]] const Variable* find(const std::string& name);
    [[nodiscard]] std::vector<const Variable*> variables();

    /// The attributes of a variable, or of the file if `owner` is null. A unit of time comes in CF's usual spelling.
    [[nodiscard]] const Attributes& attributes(const Variable* owner = nullptr) const {
        return owner != nullptr ? owner->attributes : global_;
    }
    [[nodiscard]] std::string text(const Variable* owner, const std::string& name) const {
        return attributes(owner).text(name);
    }
    [[nodiscard]] std::vector<double> numbers(const Variable* owner, const std::string& name) const {
        return attributes(owner).numbers(name);
    }
    [[nodiscard]] double number(const Variable* owner, const std::string& name) const {
        return attributes(owner).number(name);
    }

    void read(const Variable& variable, std::span<const Slab> slabs);
    [[nodiscard]] std::vector<double> read(const Variable& variable, const Index& start, const Index& count);
    /// The whole of a small variable, such as a coordinate.
    [[nodiscard]] std::vector<double> read_all(const Variable& variable);
    /// The strings of a variable of strings, or of characters with the string along its last dimension.
    [[nodiscard]] std::vector<std::string> read_strings(const Variable& variable);

    [[nodiscard]] std::size_t chunks_inflated() const { return chunks_ ? chunks_->inflated() : 0; }

private:
    void check(int status, const std::string& subject) const;
    [[nodiscard]] std::optional<Variable> library_variable(const std::string& name);
    [[nodiscard]] Attributes library_attributes(int owner) const;
    [[nodiscard]] const std::byte* stored_values(const Variable& variable, const Slab& slab);
    [[nodiscard]] bool read_in_rows(const Variable& variable, std::span<const Slab> slabs);
    [[nodiscard]] std::size_t checked_size(const Variable& variable, const Index& count) const;

    std::string path_;
    bool direct_;
    double size_ = 0;    ///< of the file, bytes
    double length_ = 0;  ///< that a classic file must have
    std::vector<std::byte> stored_;
    /// The library's handle, which is closed even if a constructor throws.
    struct Handle {
        int id = -1;
        ~Handle();
    };
    mutable Handle file_;
    std::unique_ptr<ChunkReader> chunks_;
    std::map<std::string, std::optional<Variable>> variables_;
    std::map<int, std::pair<std::string, std::size_t>> dimensions_;  ///< each one's name and length, by id
    Attributes global_;
};

/// The most cells on one level of a grid, levels in a file, and times in a file.
inline constexpr std::size_t most_grid_cells = 25000000;
inline constexpr std::size_t most_levels = 2000;
inline constexpr std::size_t most_records = 2000000;

/// Throws InputError, naming `path`, if a file is past those limits or its grid is under 3 × 3 cells.
void check_extent(const std::string& path, std::size_t nx, std::size_t ny, std::size_t levels, std::size_t records);

}  // namespace twoscale
