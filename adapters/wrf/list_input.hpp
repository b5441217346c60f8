#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace twoscale {

/// Numbers as Fortran's `read(unit, *)` takes them: each read starts on a new line, goes on to further lines until it
/// has its values, and ignores the rest of its last line.
class ListInput {
public:
    /// The text must outlive the object.
    ListInput(std::string_view text, std::string source) : text_(text), source_(std::move(source)) {}

    /// Passes over empty lines and comments, and returns whether nothing follows them.
    bool ended();
    /// The file, and the line at which the next read starts.
    [[nodiscard]] std::string where();
    /// The numbers that open that line.
    [[nodiscard]] std::vector<double> peek();
    /// Throws InputError, saying what the values mean, unless there are `count` numbers.
    std::vector<double> read(std::size_t count, const std::string& meaning);

    /// The lines that open with # and were passed over. Fortran would take them for numbers.
    std::vector<int> comments;

private:
    void next_line();

    std::string_view text_;
    std::string source_;
    int line_ = 1;
};

}  // namespace twoscale
