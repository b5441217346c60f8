#include "tests/support/scratch.hpp"

#include <sys/wait.h>

#include <cmath>
#include <fstream>
#include <sstream>

#include "coupler/core/numbers.hpp"
#include "coupler/core/text.hpp"

namespace twoscale::testing {

int Outcome::count(const std::string& part) const {
    int found = 0;
    for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++found;
    return found;
}

Sheet::Sheet(const std::filesystem::path& path) {
    std::ifstream file(path);
    std::string line;
    if (!std::getline(file, line)) throw std::runtime_error("cannot read " + path.string());
    const auto names = split(trim(line), ',');
    while (std::getline(file, line)) {
        const auto cells = split(trim(line), ',');
        for (std::size_t n = 0; n < names.size(); ++n) columns_[names[n]].push_back(cells.at(n));
    }
}

std::vector<double> Sheet::operator[](const std::string& column) const {
    std::vector<double> values;
    for (const std::string& cell : text(column)) values.push_back(cell.empty() ? NAN : std::stod(cell));
    return values;
}

Scratch::Scratch() {
    std::string name = (std::filesystem::temp_directory_path() / "twoscale-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
    folder_ = name;
}

Scratch::~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& text) const {
    std::filesystem::create_directories((folder_ / name).parent_path());
    std::ofstream(folder_ / name, std::ios::binary) << text;
    return *this / name;
}

std::string Scratch::read(const std::string& name) const {
    std::ifstream file(folder_ / name, std::ios::binary);
    if (!file) throw std::runtime_error("cannot read " + name);
    std::ostringstream text;
    text << file.rdbuf();
    return text.str();
}

Outcome Scratch::run(const std::string& command) const {
    // The coverage script puts its own build of the command first.
    const std::string line =
        "cd '" + folder_.string() +
        "' && export PATH=${TWOSCALE_PROGRAMS:+\"$TWOSCALE_PROGRAMS\":}'" BIN_DIR "':\"$PATH\" EXAMPLE='" SOURCE_DIR
        "/examples/northsea' FAULTS='" BIN_DIR
        "/libfaults.so' "
        "OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 "
        "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_btl=self,vader "
        "OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_orte_tmpdir_base=\"$PWD\" && "
        "(" +
        command + "\n) </dev/null 2>&1";
    FILE* pipe = popen(line.c_str(), "r");
    Outcome outcome{};
    for (int c = std::fgetc(pipe); c != EOF; c = std::fgetc(pipe)) outcome.text += static_cast<char>(c);
    const int status = pclose(pipe);
    outcome.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
    return outcome;
}

std::string Scratch::must(const std::string& command, int status) const {
    const Outcome outcome = run(command);
    if (outcome.status != status)
        throw std::runtime_error(command + " ended with " + std::to_string(outcome.status) + ":\n" + outcome.text);
    return outcome.text;
}

std::string data_folder() {
    const char* folder = std::getenv("TWOSCALE_DATA");
    return folder != nullptr ? folder : SOURCE_DIR "/../shared/data";
}

bool source_holds(const std::string& text) {
    static const std::string source = [] {
        std::ostringstream all;
        for (const char* folder : {"/coupler", "/adapters", "/config", "/plugin"}) {
            for (const auto& file : std::filesystem::recursive_directory_iterator(SOURCE_DIR + std::string(folder))) {
                if (file.is_regular_file() && file.file_size() > 0) all << std::ifstream(file.path()).rdbuf();
            }
        }
        return all.str();
    }();
    return contains(source, text);
}

std::map<std::string, std::vector<double>> numbers_by_label(const std::string& text) {
    std::map<std::string, std::vector<double>> lines;
    for (const std::string& line : split(text, '\n')) {
        const std::vector<std::string> parts = words(line);
        for (std::size_t n = 1; n < parts.size(); ++n)
            lines[parts[0]].push_back(parse_number(parts[n]).value_or(missing));
    }
    return lines;
}

double largest_gap(const std::vector<double>& a, const std::vector<double>& b, std::size_t first) {
    double gap = a.size() == b.size() && a.size() > first ? 0 : INFINITY;
    for (std::size_t n = first; n < std::min(a.size(), b.size()); ++n)
        gap = std::isnan(a[n]) != std::isnan(b[n]) ? INFINITY : std::fmax(gap, std::abs(a[n] - b[n]));
    return gap;
}

}  // namespace twoscale::testing
