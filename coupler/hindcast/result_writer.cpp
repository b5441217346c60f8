#include "coupler/hindcast/result_writer.hpp"

#include "coupler/core/numerics.hpp"
#include "coupler/parallel/packing.hpp"

namespace twoscale {
namespace {

template <class Value>
void extend(Block<Value>& record, std::string bytes) {
    const auto block = unpacked<Block<Value>>(std::move(bytes));
    record.resize(block.size());
    for (std::size_t farm = 0; farm < block.size(); ++farm) append(record[farm], block[farm]);
}

}  // namespace

std::vector<std::string> MemoryWriter::encode(const Block<Diagnosis>& diagnoses,
                                              const Block<Solution>& solutions) const {
    return {pack(diagnoses), pack(solutions)};
}

void MemoryWriter::write(std::vector<std::string> encoded) {
    extend(diagnoses_, std::move(encoded.at(0)));
    extend(solutions_, std::move(encoded.at(1)));
}

}  // namespace twoscale
