#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>

#include "adapters/netcdf/chunks.hpp"
#include "adapters/netcdf/classic.hpp"

namespace twoscale {

class View;

/// A NetCDF file, open for reading. Values come unpacked, with fill values as missing. Every fault is an InputError
/// that names the file.
class Dataset {
public:
    /// With `direct`, deflated variables are read past the library, and classic ones in whole rows. The values are the
    /// same.
    explicit Dataset(const std::string& path, bool direct = true);
    /// The same for one of many files whose dimensions' names are known. The library, which looks at every variable
    /// when it opens a file, then opens it only if something cannot be read without. A variable's id may not be the
    /// library's.
    Dataset(const std::string& path, bool direct, const std::vector<std::string>& dimensions);
    /// Stands for variables that were gathered from other files.
    explicit Dataset(std::shared_ptr<View> view);
    Dataset(const Dataset&) = delete;
    Dataset& operator=(const Dataset&) = delete;
    ~Dataset() = default;

    [[nodiscard]] const std::string& path() const { return path_; }
    /// The library's handle; negative for a view.
    [[nodiscard]] int id() const;
    [[nodiscard]] bool classic() const { return layout_.has_value(); }
    /// Whether a classic file ends in part of a record that its header does not count, as a killed writer leaves it.
    [[nodiscard]] bool ends_in_partial_record() const;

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
    [[nodiscard]] Variable describe(const std::string& name, int id);
    [[nodiscard]] int library_id(const Variable& variable) const;
    [[nodiscard]] bool describe_directly(Variable& variable);
    [[nodiscard]] const std::pair<std::string, std::size_t>& dimension(int id);
    [[nodiscard]] Attributes library_attributes(int owner) const;
    [[nodiscard]] const std::byte* stored_values(const Variable& variable, const Slab& slab);
    [[nodiscard]] bool read_in_rows(const Variable& variable, std::span<const Slab> slabs);
    void limit_size(const Variable& variable, double values) const;

    std::string path_;
    bool direct_;
    std::uint64_t size_ = 0;
    std::optional<ClassicLayout> layout_;
    std::vector<std::byte> stored_;
    /// The library's handle, which is closed even if a constructor throws.
    struct Handle {
        int id = -1;
        ~Handle();
    };
    mutable Handle file_;
    std::unique_ptr<ChunkReader> chunks_;
    std::map<std::string, std::optional<Variable>> variables_;
    std::shared_ptr<View> view_;
    std::map<int, std::pair<std::string, std::size_t>> dimensions_;  ///< each one's name and length, by id
    Attributes global_;
    std::map<int, std::string> characters_;  ///< by id, of the variables of text that were described past the library
    /// The same as dimensions_ while the library has not opened the file. A length is 0 until a variable gives it.
    std::map<int, std::pair<std::string, std::size_t>> expected_;
};

/// The most cells on one level of a grid, levels in a file, and times in a file.
inline constexpr std::size_t most_grid_cells = 25000000;
inline constexpr std::size_t most_levels = 2000;
inline constexpr std::size_t most_records = 2000000;

/// Throws InputError, naming `path`, if a file is past those limits or its grid is under 3 × 3 cells.
void check_extent(const std::string& path, std::size_t nx, std::size_t ny, std::size_t levels, std::size_t records);

}  // namespace twoscale
