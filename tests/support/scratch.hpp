#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace twoscale::testing {

struct Outcome {
    int status;
    std::string text;  ///< standard output and error together

    [[nodiscard]] int count(const std::string& part) const;
};

/// A CSV file whose cells hold no comma, read without the product's own reader.
class Sheet {
public:
    explicit Sheet(const std::filesystem::path& path);
    [[nodiscard]] std::size_t rows() const { return columns_.begin()->second.size(); }
    [[nodiscard]] const std::vector<std::string>& text(const std::string& column) const { return columns_.at(column); }
    /// NaN for an empty cell.
    [[nodiscard]] std::vector<double> operator[](const std::string& column) const;

private:
    std::map<std::string, std::vector<std::string>> columns_;
};

/// A temporary folder to work in.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    [[nodiscard]] std::string operator/(const std::string& name) const { return (folder_ / name).string(); }
    std::string write(const std::string& name, const std::string& text) const;
    [[nodiscard]] std::string read(const std::string& name) const;
    /// Runs a shell command there, with the built programs on its path, $EXAMPLE at the example's folder, and $FAULTS
    /// at the library that tests/faults makes.
    [[nodiscard]] Outcome run(const std::string& command) const;
    /// The same for a command that has to end with the given status.
    std::string must(const std::string& command, int status = 0) const;
    [[nodiscard]] Sheet table(const std::string& folder = "out") const {
        return Sheet(folder_ / folder / "timeseries.csv");
    }

private:
    std::filesystem::path folder_;
};

/// The folder of published results and real runs: TWOSCALE_DATA, or ../shared/data. It may not exist.
[[nodiscard]] std::string data_folder();

/// Whether any file of the product's source holds that text.
[[nodiscard]] bool source_holds(const std::string& text);

/// Each line's numbers, by its first word.
[[nodiscard]] std::map<std::string, std::vector<double>> numbers_by_label(const std::string& text);

/// The largest |a − b| from row `first` on; infinite where only one of them is NaN.
[[nodiscard]] double largest_gap(const std::vector<double>& a, const std::vector<double>& b, std::size_t first = 0);

}  // namespace twoscale::testing
