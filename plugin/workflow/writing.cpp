#include "plugin/workflow/writing.hpp"

#include <fcntl.h>

#include "adapters/results/timeseries.hpp"
#include "adapters/windio/resource.hpp"
#include "coupler/parallel/merging.hpp"

namespace twoscale {
namespace {

/// Rows are written this many at a time.
constexpr std::size_t rows_in_a_write = 1024;

void create_file(const std::string& path, std::string_view bytes) {
    Descriptor(path, O_WRONLY | O_CREAT | O_TRUNC).write(bytes);
}

/// Text files whose parts the ranks make in turn. Where a rank's part goes is known only when all have been made, so
/// until then it is shelved.
class SharedTexts {
public:
    /// One stretch of a file: a fixed opening, then all ranks' pieces in their order, less their first `skipped` bytes.
    struct Section {
        std::string path;
        std::string opening;
        std::size_t skipped = 0;
    };

    /// The sections of a file follow each other.
    SharedTexts(const Workspace& workspace, std::vector<Section> sections)
        : comm_(workspace.comm),
          shelf_(workspace.shelf("text")),
          sections_(std::move(sections)),
          pieces_(sections_.size()),
          sizes_(sections_.size()) {}

    void add(std::size_t section, std::string_view text) {
        if (text.empty()) return;
        pieces_[section].push_back(shelf_.put(text));
        sizes_[section] += text.size();
    }

    /// Collective.
    void write() {
        std::vector<std::uint64_t> before = sizes_;
        std::vector<std::uint64_t> totals = sizes_;
        comm_.sum_before(before);
        comm_.sum_counts(totals);
        comm_.on_root([&] {
            for (const Section& section : sections_) create_file(section.path, "");
        });
        comm_.together([&] {
            shelf_.close();
            std::uint64_t end = 0;
            for (std::size_t n = 0; n < sections_.size(); ++n) {
                const Section& section = sections_[n];
                const std::uint64_t start = n > 0 && sections_[n - 1].path == section.path ? end : 0;
                const std::uint64_t body = start + section.opening.size();
                end = body + totals[n] - std::min<std::uint64_t>(section.skipped, totals[n]);
                if (comm_.is_root()) SharedFile(section.path).write_at(start, section.opening);
                if (!pieces_[n].empty()) write_pieces(n, body, before[n]);
            }
        });
    }

private:
    void write_pieces(std::size_t n, std::uint64_t body, std::uint64_t before) const {
        const Section& section = sections_[n];
        const SharedFile file(section.path);
        for (const Spot spot : pieces_[n]) {
            const std::string text = shelf_.get(spot);
            const std::size_t skipped = before == 0 ? section.skipped : 0;
            file.write_at(body + before + skipped - section.skipped, std::string_view(text).substr(skipped));
            before += text.size();
        }
        file.sync();
    }

    Communicator& comm_;
    Shelf shelf_;
    std::vector<Section> sections_;
    std::vector<std::vector<Spot>> pieces_;
    std::vector<std::uint64_t> sizes_;
};

/// The table's, then those of each farm's resource.
std::vector<SharedTexts::Section> sections_of(const RowFiles& files, const Results& results, const std::string& header,
                                              bool lists) {
    std::vector<SharedTexts::Section> sections{{files.csv, header}};
    for (std::size_t farm = 0; farm < files.resources.size() && lists; ++farm) {
        for (const std::string& text : resource_frame(results.farms[farm].farm))
            sections.push_back({files.resources[farm], text, list_break.size()});
    }
    return sections;
}

}  // namespace

void write_rows(const RowFiles& files, const Results& results) {
    write_csv(files.csv, results);
    write_timeseries(files.netcdf, results);
    for (std::size_t farm = 0; farm < files.resources.size(); ++farm)
        create_file(files.resources[farm], energy_resource(results.farms[farm].farm, results.farms[farm].rows));
}

void write_rows(RowFiles files, const Results& results, const Workspace& workspace, const RowTable& table) {
    Communicator& comm = workspace.comm;
    const TimeseriesFormat format(results.stage, table.climate());
    std::vector<std::uint64_t> places;
    comm.on_root([&] { places = format.begin_netcdf(files.netcdf, results, table.times()); });
    share(comm, files, places);
    const bool lists = !files.resources.empty() && !table.climate();
    SharedTexts texts(workspace, sections_of(files, results, format.csv_header(), lists));
    comm.together([&] {
        const SharedFile netcdf(files.netcdf);
        std::vector<Row> rows;
        std::array<std::string, resource_lists> resource;
        std::string csv;
        const auto [first, end] = comm.part_of(results.farms.size() * table.blocks());
        for (std::size_t n = first; n < end && !comm.halted(); ++n) {
            const std::size_t farm = n / table.blocks();
            const std::size_t block = n % table.blocks();
            const FarmResult& result = results.farms[farm];
            std::vector<Row> more = table.read(block, farm);
            format.append_csv(csv, result.farm.name, more);
            if (lists) append_to_resource(resource, result.farm, more, result.turbulence);
            std::move(more.begin(), more.end(), std::back_inserter(rows));
            if (rows.size() < rows_in_a_write && n + 1 < end && block + 1 < table.blocks()) continue;
            format.write_netcdf_rows(netcdf, places, farm, table.first_time(block + 1) - rows.size(), table.times(),
                                     rows);
            rows.clear();
            texts.add(0, std::exchange(csv, {}));
            for (std::size_t list = 0; list < resource_lists && lists; ++list)
                texts.add(1 + farm * (resource_lists + 1) + list, std::exchange(resource.at(list), {}));
        }
        // A climate's resource is one table, of its few states.
        for (std::size_t farm = comm.rank(); farm < files.resources.size() && !lists; farm += comm.size())
            create_file(files.resources[farm], energy_resource(results.farms[farm].farm, table.whole(farm)));
        netcdf.sync();
    });
    texts.write();
}

}  // namespace twoscale
