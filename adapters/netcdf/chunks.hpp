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
    explicit ChunkReader(const std::string& path);
    ChunkReader(const ChunkReader&) = delete;
    ChunkReader& operator=(const ChunkReader&) = delete;
    ~ChunkReader();

    /// Returns false if the variable or one of its chunks is stored in any way that this does not know. The library
    /// must then read it.
    [[nodiscard]] bool read(const Variable& variable, std::span<const Slab> slabs);

    /// What the file says of a variable. The library takes as long to find that as this takes to read the variable,
    /// since it opens every dimension again for each.
    struct Header {
        int type = 0;  ///< NetCDF's number for it
        std::vector<std::size_t> shape;
        std::vector<int> dimensions;  ///< NetCDF's numbers for them
        Attributes attributes;
        std::string characters;  ///< the values of a variable of characters
    };
    /// Empty unless it is deflated floating point or a few characters, with attributes that are numbers or one text.
    [[nodiscard]] std::optional<Header> header(const std::string& name, int id);
    /// The attributes of the file itself, or with a name those of a dimension. Empty if an attribute is neither numbers
    /// nor one text, or if there is no such dimension.
    [[nodiscard]] std::optional<Attributes> attributes(const std::string& name = "/") const;
    /// Whether the file has a variable or a dimension of this name.
    [[nodiscard]] bool holds(const std::string& name) const;

    /// How many chunks have been inflated.
    [[nodiscard]] std::size_t inflated() const { return inflated_; }

private:
    struct Storage;
    [[nodiscard]] Storage* storage_of(const std::string& name, int id);
    [[nodiscard]] const std::vector<std::byte>* chunk_at(Storage& storage, const Index& origin);

    std::int64_t file_;
    std::map<int, std::unique_ptr<Storage>> storage_;  ///< by variable id
    std::size_t kept_bytes_ = 0;
    std::size_t inflated_ = 0;
};

}  // namespace twoscale
