// The manual against the product. The figures that it quotes are checked for being current here, and for being right
// elsewhere.

#include <nlohmann/json.hpp>
#include <set>

#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

std::vector<std::string> lines_of_page(const std::filesystem::path& path) {
    return split(Scratch().read(path.string()), '\n');
}

/// As GitHub makes them of the headings.
std::set<std::string> anchors_of(const std::filesystem::path& page) {
    std::set<std::string> anchors;
    for (const std::string& line : lines_of_page(page)) {
        if (!line.starts_with('#')) continue;
        std::string anchor;
        for (const unsigned char letter : lower(line.substr(line.find(' ') + 1))) {
            if (letter == ' ') anchor += '-';
            if (std::isalnum(letter) != 0 || letter > 127 || letter == '-' || letter == '_')
                anchor += static_cast<char>(letter);
        }
        anchors.insert(anchor);
    }
    return anchors;
}

void expect_described(const nlohmann::json& json, const std::string& page, bool labels = false) {
    if (!json.is_structured()) return;
    for (const auto& item : json.items()) {
        if (json.is_object() && !labels) {
            EXPECT_TRUE(contains(page, '`' + item.key() + '`')) << item.key();
        }
        const bool binned = one_of(item.key(), {"flags", "month", "hour", "direction", "speed", "stability"});
        expect_described(item.value(), page, binned && !labels);
    }
}

}  // namespace

TEST(Manual, EveryLinkLeadsToAFileAndAHeading) {
    std::vector<std::filesystem::path> pages{SOURCE_DIR "/README.md"};
    for (const auto& entry : std::filesystem::directory_iterator(SOURCE_DIR "/docs")) {
        if (entry.path().extension() == ".md") pages.push_back(entry.path());
    }
    int links = 0;
    for (const std::filesystem::path& page : pages) {
        const std::string text = join(lines_of_page(page), " ");
        for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1), ++links) {
            const std::vector<std::string> link = split(text.substr(at + 2, text.find(')', at) - at - 2), '#');
            if (link.front().starts_with("https:")) continue;
            const std::filesystem::path target = link.front().empty() ? page : page.parent_path() / link.front();
            EXPECT_TRUE(std::filesystem::exists(target) && (link.size() == 1 || anchors_of(target).contains(link[1])))
                << page << " links to " << join(link, "#");
        }
    }
    EXPECT_GT(links, 100);
}

TEST(Manual, TheTutorialRunsAndPrintsWhatItShowsAndTheSummarysFieldsAreDescribed) {
    const Scratch scratch;
    std::string commands;
    std::vector<std::string> shown;
    std::string block;
    for (const std::string& line : lines_of_page(SOURCE_DIR "/docs/tutorial.md")) {
        if (line.starts_with("```")) {
            block = line.substr(3);
        } else if (block == "sh") {
            commands += line + '\n';
        } else if (block == "text") {
            shown.push_back(line);
        }
    }
    scratch.write("commands", commands);
    const std::string printed = scratch.must("ln -s $EXAMPLE/.. examples && sh -e commands");
    EXPECT_GT(shown.size(), 10U);
    for (const std::string& line : shown) EXPECT_SAYS(printed, line);
    for (const std::string folder : {"series", "northsea"}) {
        expect_described(nlohmann::json::parse(scratch.read("try/" + folder + "/out/summary.json")),
                         scratch.read(SOURCE_DIR "/docs/summary.md"));
    }
}

}  // namespace twoscale::testing
