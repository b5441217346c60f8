#include "adapters/state/shelf.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <libdeflate.h>

#include <charconv>
#include <cstring>
#include <random>

namespace twoscale {
namespace {

namespace fs = std::filesystem;

/// Small enough for the ranks to share the journals out among them.
constexpr std::size_t longest_journal = 16 * megabyte;
constexpr std::size_t longest_buffer = megabyte / 8;
constexpr std::size_t longest_entry = 2048 * megabyte;

struct EntryHeader {
    std::uint64_t key;
    std::uint64_t length;
    std::uint64_t checksum;
};

std::uint64_t checksum(std::string_view bytes) {
    return libdeflate_crc32(0, bytes.data(), bytes.size());
}

std::string journal_path(const fs::path& folder, std::uint64_t journal) {
    return (folder / fmt::format("{:016x}.journal", journal)).string();
}

/// 0 if the file is not named as one.
std::uint64_t journal_of(const fs::path& path) {
    const std::string name = path.filename().string();
    std::uint64_t journal = 0;
    std::from_chars(name.data(), name.data() + name.size(), journal, 16);
    return journal_path({}, journal) == name ? journal : 0;
}

/// Null if the disk refuses.
std::unique_ptr<Descriptor> try_to_open(const fs::path& folder, std::uint64_t journal, int flags) {
    try {
        return std::make_unique<Descriptor>(journal_path(folder, journal), flags);
    } catch (const std::system_error&) {
        return nullptr;
    }
}

}  // namespace

Shelf::Shelf(fs::path folder, std::uint64_t key, fs::path spare)
    : folder_(std::move(folder)), spare_(spare.empty() ? folder_ : std::move(spare)), key_(key) {}

Spot Shelf::put(std::string_view bytes, bool with_last) {
    if (folder_.empty()) {
        in_memory_.emplace_back(bytes);
        return {in_memory_.size()};
    }
    if (!open_ || (end_.offset > longest_journal && !with_last)) {
        flush();
        std::random_device random;
        end_ = {std::uint64_t{random()} << 32U | random() | 1U};
        constexpr int anew = O_WRONLY | O_CREAT | O_EXCL;
        std::error_code ignored;
        fs::create_directories(folder_, ignored);
        open_ = try_to_open(folder_, end_.journal, anew);
        if (!open_) {
            fs::create_directories(spare_);
            open_ = std::make_unique<Descriptor>(journal_path(spare_, end_.journal), anew);
        }
    }
    if (bytes.size() > longest_entry) throw std::system_error(EFBIG, std::generic_category(), open_->path());
    const EntryHeader header{key_, bytes.size(), checksum(bytes)};
    unwritten_.resize(unwritten_.size() + sizeof header);
    std::memcpy(&unwritten_[unwritten_.size() - sizeof header], &header, sizeof header);
    if (unwritten_.size() + bytes.size() < longest_buffer) {
        unwritten_ += bytes;
    } else {
        flush();
        open_->write(bytes);
    }
    const Spot spot = end_;
    end_.offset += sizeof header + bytes.size();
    return spot;
}

void Shelf::flush() {
    if (open_) open_->write(unwritten_);
    unwritten_.clear();
}

void Shelf::close() {
    flush();
    open_.reset();
}

bool Shelf::read(Spot spot, std::string& bytes) const {
    if (!last_read_ || last_journal_ != spot.journal) {
        last_journal_ = spot.journal;
        last_read_ = try_to_open(folder_, spot.journal, O_RDONLY);
        if (!last_read_) last_read_ = try_to_open(spare_, spot.journal, O_RDONLY);
    }
    EntryHeader header{};
    if (!last_read_ || last_read_->read(&header, sizeof header, spot.offset) < sizeof header || header.key != key_)
        return false;
    // A damaged length must not be taken for the size of a buffer.
    if (header.length > megabyte && header.length > fs::file_size(last_read_->path())) return false;
    bytes.resize(header.length);
    return last_read_->read(bytes.data(), bytes.size(), spot.offset + sizeof header) == bytes.size() &&
           checksum(bytes) == header.checksum;
}

std::string Shelf::get(Spot spot) const {
    if (folder_.empty()) return in_memory_.at(spot.journal - 1);
    std::string bytes;
    if (read(spot, bytes)) return bytes;
    throw std::runtime_error(journal_path(folder_, spot.journal) +
                             " is gone or damaged\n  Every rank must see the output folder, and its cache must stay "
                             "while a job runs. Run the command again.");
}

std::vector<std::uint64_t> Shelf::journals() const {
    std::vector<std::uint64_t> found;
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder_, ignored)) {
        if (const std::uint64_t journal = journal_of(entry.path()); journal != 0) found.push_back(journal);
    }
    return found;
}

void Shelf::scan(std::uint64_t journal, const std::function<void(Spot, std::string)>& take) const {
    for (Spot spot{journal};;) {
        std::string bytes;
        try {
            if (!read(spot, bytes)) return;
        } catch (const std::system_error&) {
            return;  // the values are worked out again instead
        }
        const std::size_t length = sizeof(EntryHeader) + bytes.size();
        take(spot, std::move(bytes));
        spot.offset += length;
    }
}

void Shelf::keep_only(const std::set<std::uint64_t>& journals) const {
    std::error_code ignored;
    for (const auto& entry : fs::directory_iterator(folder_, ignored)) {
        if (entry.path().extension() == ".journal" && !journals.contains(journal_of(entry.path())))
            fs::remove(entry.path(), ignored);
    }
}

}  // namespace twoscale
