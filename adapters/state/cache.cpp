#include "twoscale/adapters/state/cache.hpp"

#include "twoscale/adapters/state/shelf.hpp"
#include "twoscale/coupler/parallel/packing.hpp"

namespace twoscale {
namespace {

template <class Work>
void if_the_disk_allows(Work work) {
    try {
        work();
    } catch (const std::system_error&) {
        return;  // the values are worked out again instead
    }
}

}  // namespace

Cache::Cache(std::filesystem::path folder, std::uint64_t settings)
    : shelf_(std::make_shared<Shelf>(std::move(folder), settings)) {}

void Cache::load(const std::function<void(Batch)>& take) const {
    for (const std::uint64_t journal : shelf_->journals()) {
        shelf_->scan(journal, [&](Spot, std::string bytes) {
            Batch batch;
            unpack(std::move(bytes), batch);
            take(std::move(batch));
        });
    }
}

void Cache::append(const Batch& batch, int /*rank*/) {
    if_the_disk_allows([&] {
        shelf_->put(pack(batch));
        shelf_->flush();
    });
}

void Cache::replace(const std::vector<Batch>& batches) const {
    if_the_disk_allows([&] {
        shelf_->close();
        std::set<std::uint64_t> written;
        for (const Batch& batch : batches) written.insert(shelf_->put(pack(batch)).journal);
        shelf_->close();
        shelf_->keep_only(written);
    });
}

}  // namespace twoscale
