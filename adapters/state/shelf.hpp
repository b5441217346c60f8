#pragma once

#include <functional>
#include <memory>
#include <set>

#include "adapters/files/files.hpp"

namespace twoscale {

/// Where an entry lies on a shelf.
struct Spot {
    std::uint64_t journal = 0;  ///< 0 for no entry
    std::uint32_t offset = 0;

    auto operator<=>(const Spot&) const = default;
    template <class Archive>
    void serialize(Archive& archive) {
        archive(journal, offset);
    }
};

/// Entries of bytes in a folder of journals. Each process appends to journals of its own, and may read those that any
/// has closed. An entry counts only if it has the shelf's key and its checksum holds, so a kill leaves nothing wrong.
class Shelf {
public:
    /// A shelf in this process's memory.
    Shelf() = default;
    /// `spare` takes the entries if `folder` cannot be written in.
    explicit Shelf(std::filesystem::path folder, std::uint64_t key = 0, std::filesystem::path spare = {});

    /// Throws std::system_error if the disk does not take it. `with_last` keeps it in the last entry's journal.
    Spot put(std::string_view bytes, bool with_last = false);
    /// Hands the entries so far to the system, so that they outlive a kill.
    void flush();
    /// Does that and ends this process's journal, after which any process may read it.
    void close();
    /// Throws std::runtime_error if the entry is gone or damaged.
    [[nodiscard]] std::string get(Spot spot) const;

    [[nodiscard]] std::vector<std::uint64_t> journals() const;
    /// Hands over a journal's entries, up to the first that does not count.
    void scan(std::uint64_t journal, const std::function<void(Spot, std::string)>& take) const;
    /// Removes the other journals, as far as the disk allows.
    void keep_only(const std::set<std::uint64_t>& journals) const;

private:
    [[nodiscard]] bool read(Spot spot, std::string& bytes) const;

    std::filesystem::path folder_;
    std::filesystem::path spare_;
    std::uint64_t key_ = 0;
    std::vector<std::string> in_memory_;
    std::unique_ptr<Descriptor> open_;
    std::string unwritten_;
    Spot end_;  ///< of the open journal
    mutable std::unique_ptr<Descriptor> last_read_;
    mutable std::uint64_t last_journal_ = 0;
};

}  // namespace twoscale
