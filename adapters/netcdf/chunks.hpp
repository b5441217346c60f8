#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>

#include "adapters/netcdf/variable.hpp"

namespace twoscale {

/// Reads deflated NetCDF-4 variables past the library's filters: it inflates with libdeflate, once for all the slabs in
/// a chunk, and unshuffles only the values that are wanted.
class ChunkReader {
public:
    /// The file need not be NetCDF-4. `dimensions` are the names of those that `describe` is to know.
    ChunkReader(const std::string& path, const std::vector<std::string>& dimensions);
    ChunkReader(const ChunkReader&) = delete;
    ChunkReader& operator=(const ChunkReader&) = delete;
    ~ChunkReader();

    /// Returns false if the variable or one of its chunks is stored in any way that this does not know. The library
    /// must then read it.
    [[nodiscard]] bool read(const Variable& variable, std::span<const Slab> slabs);

    /// Describes a variable of deflated floating point, or of characters, far sooner than the library, which looks at
    /// every variable when it opens a file. Empty for any other, or if its dimensions or attributes are not understood.
    [[nodiscard]] std::optional<Variable> describe(const std::string& name);
    /// Reads the whole of a variable of characters that `describe` gave.
    [[nodiscard]] bool read_characters(const Variable& variable, char* out);
    /// The attributes of the file or of a dimension. Empty if one of them is neither numbers nor one text.
    [[nodiscard]] std::optional<Attributes> attributes(const std::string& name = "/") const;
    /// Whether the file is NetCDF-4 and has no variable or dimension of this name.
    [[nodiscard]] bool lacks(const std::string& name) const;

    /// How many chunks have been inflated.
    [[nodiscard]] std::size_t inflated() const { return inflated_; }

private:
    struct Storage;
    [[nodiscard]] Storage& storage_of(const std::string& name);
    [[nodiscard]] const std::vector<std::byte>* chunk_at(Storage& storage, const Index& origin);

    std::int64_t file_;
    std::map<std::string, std::unique_ptr<Storage>> storage_;
    std::map<double, std::string> dimensions_;  ///< by NetCDF's number for each
    std::map<double, std::size_t> lengths_;     ///< likewise, as the first variable along each has it
    std::size_t kept_bytes_ = 0;
    std::size_t inflated_ = 0;
};

}  // namespace twoscale
