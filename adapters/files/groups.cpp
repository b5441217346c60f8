#include "adapters/files/groups.hpp"

#include <fmt/format.h>

#include <map>

namespace twoscale {
namespace {

/// Up to this many files are all looked at.
constexpr std::size_t few_files = 24;

std::set<std::size_t> sample_of(const std::vector<std::string>& files, bool all) {
    std::map<std::string, std::vector<std::size_t>> series;
    for (std::size_t n = 0; n < files.size(); ++n) {
        std::string kind = files[n];
        std::erase_if(kind, [](char c) { return c >= '0' && c <= '9'; });
        series[kind].push_back(n);
    }
    std::set<std::size_t> sample;
    for (const auto& [kind, members] : series) {
        for (std::size_t n = 0; n < members.size(); ++n) {
            if (all || n < 3 || n + 1 == members.size() || n == members.size() / 2) sample.insert(members[n]);
        }
    }
    return sample;
}

bool adds(const std::set<std::uint64_t>& fields, const std::set<std::uint64_t>& held) {
    return !std::includes(held.begin(), held.end(), fields.begin(), fields.end());
}

/// The files with winds, by number, each with those that hold more levels of the same times.
std::vector<std::vector<std::size_t>> leads_of(const std::vector<Inventory>& all, int best) {
    std::vector<std::vector<std::size_t>> groups;
    std::map<std::vector<Time>, std::size_t> by_times;
    for (std::size_t n = 0; n < all.size(); ++n) {
        if (all[n].lead != best) continue;
        const auto [entry, fresh] = by_times.try_emplace(all[n].times, groups.size());
        const auto apart = [&](std::size_t other) {
            return all[other].by_level && std::none_of(all[n].fields.begin(), all[n].fields.end(), [&](auto field) {
                       return all[other].fields.contains(field) && !all[other].fixed.contains(field);
                   });
        };
        if (!fresh && all[n].by_level &&
            std::all_of(groups[entry->second].begin(), groups[entry->second].end(), apart)) {
            groups[entry->second].push_back(n);
        } else {
            groups.push_back({n});
        }
    }
    return groups;
}

std::vector<std::vector<std::size_t>> join_by_time(const std::vector<Inventory>& all, int best) {
    std::multimap<Time, std::size_t> offers;
    std::map<std::set<std::uint64_t>, std::size_t> standing;  // the first file with each set of fixed fields
    for (std::size_t n = 0; n < all.size(); ++n) {
        if (all[n].lead == best) continue;
        for (const Time time : all[n].times) offers.emplace(time, n);
        if (all[n].times.size() <= 1) standing.emplace(all[n].fixed, n);
    }
    auto groups = leads_of(all, best);
    for (std::vector<std::size_t>& group : groups) {
        std::set<std::size_t> others;
        for (const Time time : all[group.front()].times) {
            for (auto [at, end] = offers.equal_range(time); at != end; ++at) others.insert(at->second);
        }
        group.insert(group.end(), others.begin(), others.end());
        std::set<std::uint64_t> held;
        for (const std::size_t member : group) held.insert(all[member].fixed.begin(), all[member].fixed.end());
        for (const auto& [fixed, n] : standing) {
            if (adds(fixed, held)) group.push_back(n);
            held.insert(fixed.begin(), fixed.end());
        }
    }
    return groups;
}

}  // namespace

std::vector<FileGroup> group_files(const std::vector<std::string>& files,
                                   const std::function<Inventory(const std::string&)>& inventory_of,
                                   Warnings& warnings) {
    if (files.size() == 1) return {files};
    std::vector<Inventory> all(files.size());
    all.front() = inventory_of(files.front());
    // Listing a GRIB file means reading all of it.
    const std::set<std::size_t> sample = sample_of(files, files.size() <= few_files && !all.front().by_level);
    bool alike = all.front().lead > 0;
    for (const std::size_t n : sample) {
        if (n > 0) all[n] = inventory_of(files[n]);
        alike = alike && all[n].fields == all.front().fields;
    }
    std::vector<FileGroup> groups;
    if (alike) {
        for (const std::string& file : files) groups.push_back({file});
        return groups;
    }
    int best = 0;
    for (std::size_t n = 0; n < files.size(); ++n) {
        if (!sample.contains(n)) all[n] = inventory_of(files[n]);
        best = std::max(best, all[n].lead);
    }
    if (best == 0) return {{files.front()}};  // whose reader will say what it lacks
    std::set<std::string> unused(files.begin(), files.end());
    for (const auto& numbers : join_by_time(all, best)) {
        FileGroup& group = groups.emplace_back();
        for (const std::size_t n : numbers) unused.erase(group.emplace_back(files[n]));
    }
    if (!unused.empty()) {
        warnings.add(
            "files-unused",
            fmt::format(
                "{} file(s), such as {}, have no winds on levels and none of the winds' times, and are not used.",
                unused.size(), *unused.begin()));
    }
    return groups;
}

}  // namespace twoscale
