#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "coupler/core/error.hpp"

namespace YAML {
class Node;
}

namespace twoscale {

/// A node of a YAML file in which `!include` stands for another file. Nothing is expanded until it is asked for, so an
/// alias bomb costs nothing. Every fault is an InputError with the file and the line.
class Document {
public:
    [[nodiscard]] static Document load(const std::string& path);

    /// A key whose value is null counts as absent. Those that `<<` merges in count as present.
    [[nodiscard]] bool has(const std::string& key) const;
    [[nodiscard]] Document operator[](const std::string& key) const;
    /// The path of the NetCDF file that a key's value includes; empty if it is anything else.
    [[nodiscard]] std::string included_netcdf(const std::string& key) const;
    /// The number of a list's items or a mapping's values, and one of them.
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] Document item(std::size_t index) const;
    /// All items or values. Files that they include are counted against the limit before any is parsed.
    [[nodiscard]] std::vector<Document> items() const;
    [[nodiscard]] bool is_list() const;
    /// A mapping's own keys, in the order of its items.
    [[nodiscard]] std::vector<std::string> keys() const;

    [[nodiscard]] std::string text() const;
    [[nodiscard]] double number() const;
    /// A key's number, or `otherwise` if the key is absent.
    [[nodiscard]] double number_or(const std::string& key, double otherwise) const;
    [[nodiscard]] std::vector<double> numbers() const;
    [[nodiscard]] std::vector<std::string> texts() const;

    [[nodiscard]] std::string where() const;
    [[noreturn]] void refuse(Code code, const std::string& cause, const std::string& remedy = general_remedy) const;

private:
    static constexpr const char* general_remedy =
        "Compare the file with windIO's plant schema, or with FLORIS's examples.";

    struct Files;

    Document(const YAML::Node& node, std::vector<std::string> chain, std::shared_ptr<Files> files);
    [[nodiscard]] Document open(const std::string& path) const;
    [[nodiscard]] std::optional<YAML::Node> look_up(const std::string& key) const;
    [[nodiscard]] std::string included(const YAML::Node& node) const;
    [[nodiscard]] Document resolved(const YAML::Node& node) const;

    std::shared_ptr<const YAML::Node> node_;
    std::vector<std::string> chain_;  ///< the files that include this one, and then itself
    std::shared_ptr<Files> files_;    ///< the outermost file and all that it has included so far
};

}  // namespace twoscale
