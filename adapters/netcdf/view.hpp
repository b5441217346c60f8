#pragma once

#include <deque>

#include "adapters/netcdf/piece.hpp"

namespace twoscale {

/// Whether a variable stays the same through a run, so that its value at any time serves for all.
using IsFixed = std::function<bool(const Piece&)>;

/// The variables of several files as those of one, at the times of the first, along one dimension of time. Variables
/// that share a name and nothing else are told apart as `z` and `z#2`.
class View {
public:
    static constexpr const char* time_dimension = "Time";

    /// The pieces come file by file, and `wind`, one of the first file's, gives the times and the grid. Throws
    /// InputError if another file is on another grid.
    View(Attributes global, std::vector<Piece> pieces, const Piece& wind, IsFixed fixed);

    [[nodiscard]] const Variable* find(const std::string& name) const;
    [[nodiscard]] std::vector<const Variable*> variables() const;
    /// The variable's name, with its file's if that is not the first.
    [[nodiscard]] std::string label(const Variable& variable) const;
    /// A variable's own moment at one of the times; null if no file has it then.
    [[nodiscard]] const Moment* moment(const Variable& variable, std::size_t record);
    /// Values at times that no file has are missing.
    void read(const Variable& variable, std::span<const Slab> slabs);
    /// Says which of these variables are absent at some times or given twice, and which files have none of them.
    void check_sources(const std::vector<const Variable*>& used, Warnings& notes);

    std::string path;
    Moments moments;        ///< null if the wind has no time
    Attributes attributes;  ///< of the first file

private:
    struct Source {
        const Piece* piece = nullptr;
        std::size_t moment = 0;
    };
    struct Entry {
        Variable variable;
        std::vector<Piece> pieces;
        std::vector<Source> sources;  ///< by record, found when first needed
        std::size_t disputed = 0;     ///< records that two added files both have
    };
    void add(Piece piece);
    Entry& located(const Variable& variable);

    IsFixed fixed_;
    std::deque<Entry> entries_;
    std::map<std::string, std::size_t> numbers_;
};

/// A variable's name in its own file.
[[nodiscard]] std::string own_name(const std::string& name);

}  // namespace twoscale
