#pragma once

#include <string>

#include "coupler/hindcast/solution.hpp"

namespace twoscale {

/// Where each time's results go. The work is in two halves, so that all ranks share the slow one. This class itself
/// keeps nothing.
class ResultWriter {
public:
    virtual ~ResultWriter() = default;

    /// Runs on the rank that solved the block.
    [[nodiscard]] virtual std::vector<std::string> encode(const Block<Diagnosis>&, const Block<Solution>&) const {
        return {};
    }
    /// Is handed what that gave, on rank 0 and in the blocks' order.
    virtual void write(std::vector<std::string> /*encoded*/) {}  // NOLINT(performance-unnecessary-value-param)

    /// Whether it asks for each turbine's values too, where the models give them.
    bool wants_turbines = false;
};

/// Keeps the whole record.
class MemoryWriter final : public ResultWriter {
public:
    [[nodiscard]] std::vector<std::string> encode(const Block<Diagnosis>& diagnoses,
                                                  const Block<Solution>& solutions) const override;
    void write(std::vector<std::string> encoded) override;

    [[nodiscard]] const Block<Diagnosis>& diagnoses() const { return diagnoses_; }
    [[nodiscard]] const Block<Solution>& solutions() const { return solutions_; }

private:
    Block<Diagnosis> diagnoses_;
    Block<Solution> solutions_;
};

}  // namespace twoscale
