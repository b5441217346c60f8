#include "twoscale/adapters/windio/document.hpp"

#include <fmt/core.h>
#include <yaml-cpp/yaml.h>

#include "twoscale/adapters/files/files.hpp"
#include "twoscale/adapters/text/decode.hpp"
#include "twoscale/coupler/core/error.hpp"
#include "twoscale/coupler/core/text.hpp"

namespace twoscale {
namespace {

constexpr std::size_t deepest_include = 16;
constexpr const char* remedy = "Compare the file with windIO's plant schema.";

}  // namespace

Document::Document(const YAML::Node& node, std::vector<std::string> chain)
    : node_(std::make_shared<YAML::Node>(node)), chain_(std::move(chain)) {}

Document Document::load(const std::string& path) {
    return open(path, {});
}

Document Document::open(const std::string& path, std::vector<std::string> chain) {
    std::error_code ignored;
    const bool cycle = std::any_of(chain.begin(), chain.end(), [&](const std::string& outer) {
        return std::filesystem::equivalent(outer, path, ignored);
    });
    chain.push_back(path);
    if (cycle || chain.size() > deepest_include) {
        throw InputError(fmt::format("{}: !include {}: {}", chain.front(),
                                     cycle ? "runs in a cycle" : "nests more than 16 files deep", join(chain, " → ")),
                         "Remove the !include that leads back.");
    }
    try {
        const Document root(YAML::Load(read_text(path, 4 * megabyte)), std::move(chain));
        return root.resolved(*root.node_);
    } catch (const YAML::Exception& error) {
        throw InputError(fmt::format("{}:{}: not valid YAML, or nested too deep: {}", path, error.mark.line + 1,
                                     printable(error.msg)),
                         remedy);
    }
}

Document Document::resolved(const YAML::Node& node) const {
    if (node.Tag() != "!include" || !node.IsScalar()) return {node, chain_};
    return open((std::filesystem::path(chain_.back()).parent_path() / node.Scalar()).lexically_normal().string(),
                chain_);
}

bool Document::has(const std::string& key) const {
    return node_->IsMap() && (*node_)[key].IsDefined();
}

Document Document::operator[](const std::string& key) const {
    if (!has(key)) refuse(fmt::format("the key \"{}\" is missing here", key));
    return resolved((*node_)[key]);
}

std::size_t Document::size() const {
    return node_->size();
}

Document Document::item(std::size_t index) const {
    if (node_->IsSequence()) return resolved((*node_)[index]);
    return resolved(std::next(node_->begin(), static_cast<std::ptrdiff_t>(index))->second);
}

std::string Document::text() const {
    if (!node_->IsScalar()) refuse("a single value is expected here");
    return node_->Scalar();
}

double Document::number() const {
    const auto value = parse_number(text());
    if (!value) refuse(fmt::format("\"{}\" is not a number", printable(text())));
    return *value;
}

std::vector<double> Document::numbers() const {
    if (!node_->IsSequence()) refuse("a list of numbers is expected here");
    std::vector<double> values;
    for (const auto& entry : *node_) values.push_back(Document(entry, {chain_.back()}).number());
    return values;
}

std::string Document::where() const {
    return fmt::format("{}:{}", chain_.back(), std::max(node_->Mark().line, 0) + 1);
}

void Document::refuse(const std::string& cause) const {
    throw InputError(where() + ": " + cause, remedy);
}

}  // namespace twoscale
