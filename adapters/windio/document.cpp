#include "adapters/windio/document.hpp"

#include <fmt/format.h>
#include <yaml-cpp/yaml.h>

#include <map>

#include "adapters/files/files.hpp"
#include "adapters/text/decode.hpp"
#include "coupler/core/error.hpp"
#include "coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t deepest_include = 16;
/// Parsed YAML takes up to 250 times its size in memory.
constexpr std::size_t most_yaml_bytes = 5 * megabyte;
constexpr std::size_t most_yaml_numbers = 10000000;

/// The first document, and the second if a `---` line opens one that says anything.
std::vector<YAML::Node> load_documents(const std::string& text) {
    std::vector<YAML::Node> documents;
    for (std::size_t from = 0; from < text.size() && documents.size() < 2;) {
        const std::size_t end = std::min(text.find("\n---", from + 1), text.size());
        if (const YAML::Node node = YAML::Load(text.substr(from, end - from)); !node.IsNull()) {
            // The whole text is parsed again, so that the lines count from the top.
            documents.push_back(from > 0 && documents.empty() ? YAML::Load(text) : node);
        }
        from = end;
    }
    return documents;
}

}  // namespace

/// Each file is parsed once, and the limits are on their total.
struct Document::Files {
    std::string root;
    std::map<std::string, std::optional<YAML::Node>> parsed;
    std::size_t bytes = 0;
    std::size_t numbers = 0;

    void count(const std::string& path) {
        std::error_code error;
        const auto size = std::filesystem::file_size(path, error);
        if (!error && parsed.try_emplace(path).second) bytes += size;
        if (bytes <= most_yaml_bytes) return;
        throw InputError("too-large",
                         fmt::format("{} holds over 5 MB of YAML{}", root,
                                     path == root ? "" : ", with " + path + " and the other files that it includes"),
                         "Give a file with only the part that is needed. Put a long wind resource in NetCDF.");
    }
};

Document::Document(const YAML::Node& node, std::vector<std::string> chain, std::shared_ptr<Files> files)
    : node_(std::make_shared<YAML::Node>(node)), chain_(std::move(chain)), files_(std::move(files)) {}

Document Document::load(const std::string& path) {
    return Document(YAML::Node(), {}, std::make_shared<Files>(Files{path})).open(path);
}

Document Document::open(const std::string& path) const {
    std::vector<std::string> chain = chain_;
    std::error_code ignored;
    const bool cycle = std::any_of(chain.begin(), chain.end(), [&](const std::string& outer) {
        return std::filesystem::equivalent(outer, path, ignored);
    });
    chain.push_back(path);
    if (cycle || chain.size() > deepest_include) {
        throw InputError("include-cycle",
                         fmt::format("{}: !include {}: {}", chain.front(),
                                     cycle ? "runs in a cycle" : "nests more than 16 files deep", join(chain, " → ")),
                         "Remove the !include that leads back.");
    }
    files_->count(path);
    try {
        std::optional<YAML::Node>& parsed = files_->parsed[path];
        if (!parsed) {
            const std::vector<YAML::Node> documents = load_documents(read_text(path, 4 * megabyte));
            if (documents.size() > 1)
                throw InputError("several-documents", path + " holds several YAML documents",
                                 "Keep one, or give each a file of its own.");
            parsed.emplace(documents.empty() ? YAML::Node() : documents.front());
        }
        return Document(*parsed, std::move(chain), files_).resolved(*parsed);
    } catch (const YAML::Exception& error) {
        throw InputError("invalid-yaml",
                         fmt::format("{}:{}: not valid YAML, or nested too deep: {}", path, error.mark.line + 1,
                                     printable(error.msg)),
                         general_remedy);
    }
}

/// The path that a node includes; empty if it is anything else.
std::string Document::included(const YAML::Node& node) const {
    if (node.Tag() != "!include" || !node.IsScalar()) return "";
    return (std::filesystem::path(chain_.back()).parent_path() / node.Scalar()).lexically_normal().string();
}

Document Document::resolved(const YAML::Node& node) const {
    const std::string path = included(node);
    if (path.empty()) return {node, chain_, files_};
    if (path.ends_with(".nc")) {
        throw InputError("wrong-format",
                         fmt::format("{}: a layout, a turbine or a boundary is in the NetCDF file {}", chain_.back(),
                                     printable(node.Scalar())),
                         "Write its values into the YAML.");
    }
    return open(path);
}

bool Document::has(const std::string& key) const {
    const auto value = look_up(key);
    return value && !value->IsNull();
}

std::optional<YAML::Node> Document::look_up(const std::string& key) const {
    std::vector<YAML::Node> mappings{*node_};
    for (std::size_t n = 0; n < mappings.size(); ++n) {
        const YAML::Node mapping = mappings[n];
        if (!mapping.IsMap()) continue;
        std::optional<YAML::Node> found;
        for (const auto& entry : mapping) {
            if (entry.first.Scalar() == key) {
                if (found) refuse("repeated-key", fmt::format("the key \"{}\" is given twice here", printable(key)));
                found.emplace(entry.second);
            }
            if (entry.first.Scalar() != "<<") continue;
            if (entry.second.IsMap()) mappings.push_back(entry.second);
            for (std::size_t item = 0; entry.second.IsSequence() && item < entry.second.size(); ++item)
                mappings.push_back(entry.second[item]);
            if (mappings.size() > 64) refuse("too-deep", "more than 64 mappings are merged here");
        }
        if (found) return found;
    }
    return std::nullopt;
}

Document Document::operator[](const std::string& key) const {
    const auto value = look_up(key);
    if (!value || value->IsNull()) refuse("missing-key", fmt::format("the key \"{}\" is missing here", printable(key)));
    return resolved(*value);
}

std::string Document::included_netcdf(const std::string& key) const {
    const auto value = look_up(key);
    return value && included(*value).ends_with(".nc") ? included(*value) : "";
}

std::size_t Document::size() const {
    return node_->size();
}

Document Document::item(std::size_t index) const {
    if (node_->IsSequence()) return resolved((*node_)[index]);
    return resolved(std::next(node_->begin(), static_cast<std::ptrdiff_t>(index))->second);
}

std::vector<Document> Document::items() const {
    if (size() > 1000) refuse("too-large", "there are more than 1,000 entries here");
    for (const auto& entry : *node_) {
        const std::string path = included(is_list() ? static_cast<const YAML::Node&>(entry) : entry.second);
        if (!path.empty() && !path.ends_with(".nc")) files_->count(path);
    }
    std::vector<Document> all;
    for (std::size_t n = 0; n < size(); ++n) all.push_back(item(n));
    return all;
}

bool Document::is_list() const {
    return node_->IsSequence();
}

std::vector<std::string> Document::keys() const {
    std::vector<std::string> names;
    if (!node_->IsMap()) return names;
    for (const auto& entry : *node_) names.push_back(printable(entry.first.Scalar(), 200));
    return names;
}

std::vector<std::string> Document::texts() const {
    if (!node_->IsSequence()) refuse("not-a-list", "a list is expected here");
    std::vector<std::string> values;
    for (const auto& entry : *node_) values.push_back(printable(Document(entry, {chain_.back()}, files_).text(), 200));
    return values;
}

std::string Document::text() const {
    if (!node_->IsScalar()) refuse("not-one-value", "a single value is expected here");
    return node_->Scalar();
}

double Document::number() const {
    const auto value = parse_number(text());
    if (!value) refuse("not-a-number", fmt::format("\"{}\" is not a number", printable(text())));
    return *value;
}

double Document::number_or(const std::string& key, double otherwise) const {
    return has(key) ? (*this)[key].number() : otherwise;
}

std::vector<double> Document::numbers() const {
    if (!node_->IsSequence()) refuse("not-a-list", "a list of numbers is expected here");
    // Numbers are counted as well as bytes, since an alias repeats a list without making the file larger.
    files_->numbers += size();
    if (files_->numbers > most_yaml_numbers)
        refuse("too-large", "with its aliases, the file has more than 10 million numbers");
    std::vector<double> values;
    for (const auto& entry : *node_) values.push_back(Document(entry, {chain_.back()}, files_).number());
    return values;
}

std::string Document::where() const {
    return fmt::format("{}:{}", chain_.back(), std::max(node_->Mark().line, 0) + 1);
}

void Document::refuse(Code code, const std::string& cause, const std::string& remedy) const {
    throw InputError(code, where() + ": " + cause, remedy);
}

}  // namespace twoscale
