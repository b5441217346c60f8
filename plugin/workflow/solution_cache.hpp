#pragma once

#include "plugin/workflow/row_table.hpp"
#include "plugin/workflow/study.hpp"

namespace twoscale {

/// The solutions of a hindcast's blocks, kept so that a longer record need solve only its new ones. The flow model's
/// totals over those blocks are kept with them, so they serve all together or not at all. The last block is not kept,
/// since it is the one that will grow.
class SolutionCache {
public:
    /// `setup` holds all that the solutions rest on, but for the case's text, the program and the blocks themselves.
    /// The table's solutions go to the cache from now on. Collective.
    SolutionCache(const Workspace& workspace, RowTable& table, const Case& settings, const std::string& setup);

    /// By block; no spot for one that is to be solved.
    [[nodiscard]] const std::vector<Spot>& found() const { return found_; }
    /// On rank 0: whether solutions were kept that no longer hold.
    [[nodiscard]] bool outdated() const { return outdated_; }
    /// On rank 0, once: the totals of those blocks; empty if there are none.
    [[nodiscard]] std::string take_totals() { return std::move(totals_); }

    /// On rank 0: keeps the table's solutions, with the totals of all blocks but the last.
    void save(const RowTable& table, const std::string& totals);

private:
    void find(const RowTable& table);

    Shelf index_;
    std::vector<Spot> found_;
    std::string totals_;
    bool outdated_ = false;
};

}  // namespace twoscale
