#include "adapters/windio/system.hpp"

#include <fmt/format.h>

#include "adapters/files/files.hpp"
#include "adapters/windio/windio.hpp"
#include "config/case.hpp"

namespace twoscale {
namespace {

/// The line of the key `output`, if the system names a folder.
std::string output_line(Document node) {
    for (const char* key : {"attributes", "model_outputs_specification", "output_folder"}) {
        if (!node.has(key)) return "";
        node = node[key];
    }
    return "output: " + yaml_string(node.text()) + "\n";
}

}  // namespace

bool is_windio_system(const std::string& path) {
    try {
        return is_windio(path) && Document::load(path).has("wind_farm");
    } catch (const InputError& error) {
        if (error.parts().code == "too-large") throw;
        return false;  // The reader of case files then says what is wrong with it.
    }
}

std::string case_of_system(const std::string& path, const std::string& seen_as) {
    const Document root = Document::load(path);
    static_cast<void>(root["site"]["energy_resource"]);
    const Document listed = root["wind_farm"];
    const std::vector<Document> farms = listed.is_list() ? listed.items() : std::vector{listed};
    if (farms.empty()) listed.refuse("no-turbines", "the list of farms is empty");
    std::string text = fmt::format("control: {}\nsimulation_outputs: true\n{}farms:\n",
                                   yaml_string(as_pattern(seen_as)), output_line(root));
    for (const Document& farm : farms) {
        const std::string name = yaml_string(farm["name"].text());
        const std::string file = yaml_string(seen_as);
        text += fmt::format("  - name: {}\n    turbines: {}\n", name,
                            farms.size() == 1 ? file : fmt::format("{{file: {}, select: {{name: {}}}}}", file, name));
    }
    return text;
}

}  // namespace twoscale
