#include "config/case.hpp"

#include "coupler/core/text.hpp"
#include "tests/support/expect.hpp"

namespace twoscale::testing {
namespace {

Case with(const std::string& lines) {
    return parse_case("control: a\nfarms:\n  - {name: A, turbines: t.csv}\n" + lines, "d/case.yaml");
}

/// A row of the reference page.
struct ListedKey {
    std::string section;  ///< with its dot
    std::string name;
    bool required;
    std::string meaning;
    std::string example;
};

std::vector<ListedKey> listed_keys() {
    std::vector<ListedKey> keys;
    std::string section;
    const auto quoted = [](const std::string& text) { return contains(text, "`") ? split(text, '`').at(1) : ""; };
    for (const std::string& line : split(case_reference(), '\n')) {
        if (line.starts_with("## ")) section = quoted(line) + ".";
        if (!line.starts_with("| `")) continue;
        const auto cells = split(line, '|');
        keys.push_back({section, quoted(cells[1]), contains(cells[3], "required"), cells[4], quoted(cells.at(5))});
    }
    return keys;
}

/// The least case that holds a key's example, made of the examples of the keys that it needs.
std::string case_around(const ListedKey& key, const std::vector<ListedKey>& keys) {
    const std::string path = key.section + key.name;
    std::string text = key.example;
    std::string name = key.name;
    for (std::string section = key.section;;) {
        for (const ListedKey& other : keys) {
            if (other.section == section && other.required && other.name != name) text += "\n" + other.example;
        }
        // A setting of one internal model begins with that model's name.
        if (section == "internal." && key.meaning.starts_with(" `")) text += "\nmodel: " + split(key.meaning, '`')[1];
        if (section.empty()) break;
        section.pop_back();
        name = section.substr(section.rfind('.') + 1);
        section.resize(section.size() - name.size());
        text = name + ":\n  " + replace_all(text, "\n", "\n  ");
    }
    if (name == "series" || name == "climate") text += "\nmodel: " + name;
    return name == "control" || path.starts_with("climate.sectors") ? text : text + "\ncontrol: a";
}

}  // namespace

TEST(CaseFile, ReadsValuesAndDefaults) {
    const Case settings = with("spin_up: 1.5 h\nfarm_run: [b, c]\nfarm_layer: profile\n");
    EXPECT_EQ(settings.spin_up, 5400);
    EXPECT_EQ(settings.farm_run.size(), 2U);
    EXPECT_TRUE(settings.farm_layer_from_profile);
    EXPECT_EQ(settings.internal.c_chi, 0.14);
    EXPECT_EQ(settings.output_folder(), "d/out");
}

TEST(CaseFile, AFaultGetsItsLineAndARemedy) {
    EXPECT_REFUSED_NAMING(with("internal:\n  gama: 2\n"), "unknown-key", "d/case.yaml:5");
    EXPECT_REFUSED_AS(with("spin_up: 2\n"), "not-a-duration");
    EXPECT_REFUSED_AS(with("control: b\n"), "repeated-key");
    EXPECT_REFUSED_NAMING(with("internal: {gama: 2}\n"), "unknown-key", "\"gamma\"");
    EXPECT_REFUSED_AS(with("output: S\uFFFDr\n"), "not-utf8");
    EXPECT_REFUSED_AS(with("internal: {gamma: .nan}\n"), "not-a-number");
    EXPECT_REFUSED_AS(with("internal: {ct_star: 0.7}\n"), "key-without-effect");
    EXPECT_REFUSED_NAMING(with("clusters: [{name: B, farms: [a]}]\n"), "unknown-cluster-farm", "\"A\"");
    EXPECT_REFUSED_AS(with("grid: " + std::string(50000, '[')), "invalid-yaml");
    EXPECT_REFUSED_NAMING(parse_case("control: a\n", "c"), "missing-key", "\"farms\"");
}

TEST(CaseFile, EveryKeyHasAnExampleThatIsAccepted) {
    const std::vector<ListedKey> keys = listed_keys();
    for (const ListedKey& key : keys) {
        const std::string path = key.section + key.name;
        EXPECT_NE(key.example, key.name + ": ") << path << " needs an example";
        const std::string text = case_around(key, keys);
        EXPECT_EQ(refusal([&] { static_cast<void>(parse_case(text, path)); }), "(accepted)") << text;
    }
}

TEST(CaseFile, TheReferencePageIsUpToDate) {
    EXPECT_EQ(Scratch().read(SOURCE_DIR "/docs/case-file.md"), case_reference());
}

}  // namespace twoscale::testing
